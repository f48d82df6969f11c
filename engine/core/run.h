/* A Run is the context of one call into the engine: its memory, its threads, its progress and its error.
 *
 * Functions that can fail take the Run, record why with run_fail, and return false or NULL. They need not clean up,
 * because run_end frees whatever is left. Free a large block early only to lower the peak. */
#ifndef ENGINE_CORE_RUN_H
#define ENGINE_CORE_RUN_H

#include <pthread.h>
#include <stdatomic.h>

#include "engine/core/isa.h"
#include "engine/worldwell.h"

/* A chain of allocations that are freed together. */
typedef struct Heap {
    struct Block *first;
} Heap;

/* The part of a whole call that stages count their fractions in. */
typedef struct Scope {
    double start, size;
} Scope;

typedef struct Run {
    WwOptions options;
    Isa isa;
    pthread_t thread; /* the caller's */
    atomic_bool failed;

    pthread_mutex_t lock; /* guards the next three, so that loop bodies may allocate and fail */
    Heap heap;
    size_t memory_held;
    WwError *error;

    const char *stage;
    double stage_start, stage_end; /* the stage's share of the whole call */
    double reported;
    Scope scope;
} Run;

void run_begin(Run *run, const WwOptions *options);

/* Hands the error, if any, to the caller. If all went well and `keep` is not NULL, moves the memory there; otherwise
 * frees it. Returns whether all went well. */
bool run_end(Run *run, Heap *keep, WwError **error);

/* Records a failure and returns false. The first failure sets the status. A `pointer` (or NULL) names the spec field
 * at fault; further calls with the same status and a pointer add to the list of faults. */
bool run_fail(Run *run, WwStatus status, const char *pointer, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Names the stage that follows and the fraction of the call that will be done at its end. False means stop. */
bool run_stage(Run *run, const char *stage, double end);

/* Lets a step, whose stages count from 0 to 1, be part of a longer one: it will take progress from where it is to the
 * fraction `end` of `whole`, which is the run's scope as the longer step found it. */
void run_narrow(Run *run, Scope whole, double end);

/* Reports the fraction of the stage that is done. False means stop. On a helper's thread it reports nothing, since
 * the callback is promised the caller's. */
bool run_poll(Run *run, double fraction);

/* For a long, tight loop: heeds a cancel every few milliseconds. False means stop. */
static inline bool run_poll_periodically(Run *run, size_t step)
{
    return __builtin_expect(step % 65536 != 65535, 1) || run_poll(run, 0);
}

/* Memory, counted against the limit and aligned as malloc's. NULL means that the run has failed. */
void *run_alloc(Run *run, size_t count, size_t size); /* zeroed */
void *run_alloc_raw(Run *run, size_t count, size_t size);
void *run_resize(Run *run, void *memory, size_t count, size_t size); /* leaves `memory` alone on failure */
void *run_copy(Run *run, const void *items, size_t count, size_t size);
void run_free(Run *run, void *memory);

/* For trying something and taking it back. Between a mark and a rewind, earlier memory must not be resized or freed. */
typedef struct Mark {
    const struct Block *newest;
} Mark;

Mark run_mark(const Run *run);

/* Frees all that was allocated after the mark. False means that the run has failed. */
bool run_rewind(Run *run, Mark mark);

/* Forgets a failure that blames the spec, so that another can be tried. Returns false if any other one stands. */
bool run_clear_spec_error(Run *run);

/* Takes the heap by value, so it may live inside one of its own blocks. */
void heap_free(Heap heap);

#endif
