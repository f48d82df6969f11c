/* The job queue and the cache of worlds. Request handlers and workers never call each other: they meet here.
 *
 * A job is one client's request for a world. A run is the work itself: all jobs for one world share one, and a file
 * that is derived later gets a run of its own. Specs, recipes, summaries and errors are opaque text to the store.
 *
 * Threads: any thread may call any function, but whatever returns a StoreStatus may wait on a disk, a lock or a
 * network. A thread that must stay responsive hands such calls to store_defer. Nothing else waits on the database.
 * Times are milliseconds since 1970, and 0 for "not yet". */
#ifndef STORAGE_STORE_H
#define STORAGE_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    STORE_ID_SIZE = 37, /* a UUID and its terminator */
    STORE_NAME_SIZE = 48,
    STORE_CHUNK_SIZE = 256 << 10,
};

typedef enum StoreStatus {
    STORE_OK,
    STORE_MISSING, /* no such job, world or file, nothing to claim, or a claim that no longer stands */
    STORE_FAILED,  /* store_failure says why */

    /* Orders alone are refused with these. */
    STORE_QUEUE_FULL,
    STORE_CLIENT_LIMIT_REACHED,
    STORE_TOO_LARGE, /* the run alone would pass the memory budget */
    STORE_TOO_MANY_BATCHES,
} StoreStatus;

typedef struct Store Store;

/* 0 means no limit. */
typedef struct StoreLimits {
    uint64_t cache_size;                /* bytes of stored files */
    uint64_t queue_limit, client_limit; /* jobs that have not ended: in all, and of one client */
    uint64_t memory;                    /* bytes that this process's runs may need together, by their estimates */
    int64_t job_lifetime;               /* how long an ended job is remembered */
} StoreLimits;

/* Opens or creates the database and migrates it. `location` is the path of an SQLite file, which one process may use,
 * or a postgres:// URL, which many may. Runs whose process has died are queued again. NULL on failure. */
Store *store_open(const char *location, StoreLimits limits);
const StoreLimits *store_limits(const Store *store);

/* Copies an SQLite database, which a server may be using, to a new file. */
StoreStatus store_back_up(const char *location, const char *destination);

/* Finishes the deferred tasks first. No claim, hold, copy or listener may remain. Accepts NULL. */
void store_close(Store *store);

/* Why this thread's last call failed. */
const char *store_failure(void);

/* Whether that was a lost connection or the like, so that the same call may well succeed later. */
bool store_failure_is_transient(void);

/* Fails as the store does without memory, for code that reports through its statuses. */
StoreStatus store_out_of_memory(void);

/* Whether the database answers. */
StoreStatus store_check(Store *store);

typedef struct StoreTotals {
    uint64_t queued_jobs, running_jobs, worlds, bytes;
    uint64_t evictions; /* since the store was opened */
} StoreTotals;

StoreStatus store_count(Store *store, StoreTotals *totals);

/* ---- Deferring ---- */

/* Reads have threads of their own, so that they never queue behind a write. */
typedef enum StoreMode {
    STORE_READING,
    STORE_WRITING,
    STORE_MAINTENANCE, /* the store's own writes that must never queue behind others; not for store_defer */
} StoreMode;

typedef struct StoreTask {
    void (*run)(void *user);
    void *user;
    struct StoreTask *next;
} StoreTask;

/* Runs the task on one of the store's threads. It must stay in place until it starts. */
void store_defer(Store *store, StoreMode mode, StoreTask *task);

/* ---- Notices ---- */

typedef enum StoreEvent {
    STORE_WORK_OFFERED, /* there may be a run to claim or a batch to expand; names no run */
    STORE_RUN_PROGRESSED,
    STORE_RUN_CHANGED, /* it started or ended, or one of its jobs was cancelled */
} StoreEvent;

/* A notice is a hint to look again, sent after the change can be read; one from another node may be lost.
 * `notify` may be called on any thread, must return promptly, and may call nothing here but store_defer. */
typedef struct StoreListener {
    void (*notify)(void *user, StoreEvent event, int64_t run);
    void *user;
    struct StoreListener *next;
} StoreListener;

void store_listen(Store *store, StoreListener *listener);
void store_unlisten(Store *store, StoreListener *listener);

/* ---- Shared by jobs, batches and worlds ---- */

typedef enum StoreState {
    STORE_STATE_QUEUED,
    STORE_STATE_RUNNING,
    STORE_STATE_SUCCEEDED,
    STORE_STATE_FAILED,
    STORE_STATE_CANCELLED,
    STORE_STATE_COUNT,
} StoreState;

const char *store_state_name(StoreState state);

static inline bool store_state_is_final(StoreState state)
{
    return state != STORE_STATE_QUEUED && state != STORE_STATE_RUNNING;
}

/* A page of a list, which runs from newest to oldest. */
typedef struct StorePage {
    int64_t before; /* a sequence number, or INT64_MAX for the first page */
    unsigned limit;
} StorePage;

#endif
