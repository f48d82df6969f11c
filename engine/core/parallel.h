/* A parallel loop whose result does not depend on how many threads ran it. */
#ifndef ENGINE_CORE_PARALLEL_H
#define ENGINE_CORE_PARALLEL_H

#include "engine/core/run.h"

/* Processes the items from `begin` up to, but not including, `end`. It may allocate from the run, fail the run, and
 * start loops of its own. */
typedef void LoopBody(void *context, size_t begin, size_t end);

/* Splits the items into pieces of `grain` items and runs each piece once, in no fixed order. The pieces are the same
 * for any pool, so a sum that is kept for each piece and added up afterwards is reproducible.
 *
 * Progress is reported and cancelling is checked between pieces, so keep a piece to a few milliseconds, or call
 * run_poll within it. Returns false if the run has failed. */
bool parallel_for(Run *run, size_t count, size_t grain, LoopBody *body, void *context);

/* Between these two calls, the calling thread counts as one of the pool's busy threads. run_begin and run_end make the
 * calls. The pool may be NULL. */
void pool_enter(WwPool *pool);
void pool_leave(WwPool *pool);

#endif
