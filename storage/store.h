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
    STORE_ALLOWANCE_SPENT,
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
bool store_failure_is_passing(void);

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
typedef enum StoreLane {
    STORE_READING,
    STORE_WRITING,
    STORE_TENDING, /* the store's own writes that must never queue behind others; not for store_defer */
} StoreLane;

typedef struct StoreTask {
    void (*run)(void *user);
    void *user;
    struct StoreTask *next;
} StoreTask;

/* Runs the task on one of the store's threads. It must stay in place until it starts. */
void store_defer(Store *store, StoreLane lane, StoreTask *task);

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

/* ---- Jobs ---- */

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

/* What a client asks for. */
typedef struct StoreOrder {
    const char *world; /* the id that the spec gives */
    const char *kind;
    uint32_t revision;
    uint64_t seed;
    const char *spec;
    const char *client; /* workers take turns between clients */
    uint64_t memory;    /* bytes that the run may need */
} StoreOrder;

typedef struct StoreJob {
    int64_t sequence; /* rises with each job */
    char id[STORE_ID_SIZE], world[STORE_ID_SIZE], kind[STORE_NAME_SIZE], client[STORE_NAME_SIZE];
    uint64_t seed;
    int64_t run; /* 0 when the world was in the cache */
    StoreState state;
    double progress;
    char stage[STORE_NAME_SIZE]; /* empty unless running */
    char *error;                 /* NULL unless failed */
    int64_t created_at, started_at, finished_at;
} StoreJob;

/* Frees what a job owns. The next three functions overwrite `*job`, and leave it safe to clear whatever they return. */
void store_job_clear(StoreJob *job);

/* Makes a job. It has succeeded already if the world is stored, and otherwise joins or queues the world's run. */
StoreStatus store_submit(Store *store, const StoreOrder *order, StoreJob *job);
StoreStatus store_find_job(Store *store, const char *id, StoreJob *job);

/* Cancels the job unless it has ended, and its run unless another job shares it. */
StoreStatus store_cancel(Store *store, const char *id, StoreJob *job);

/* Finds the run that is making the world, or else submits a job for it, which is cancelled with the batch of this
 * sequence number but does not count in it. `*run` is 0 if the world is stored. */
StoreStatus store_request_world(Store *store, const StoreOrder *order, int64_t batch, int64_t *run);

/* A page of a list, which runs from newest to oldest. */
typedef struct StorePage {
    int64_t before; /* a sequence number, or INT64_MAX for the first page */
    unsigned limit;
} StorePage;

/* What a visitor is shown lasts only for the call, and it must not call the store. */
typedef void StoreJobVisitor(void *user, const StoreJob *job);

/* `state` is NULL for any. */
StoreStatus store_list_jobs(Store *store, const StoreState *state, StorePage page, StoreJobVisitor *visit, void *user);

/* ---- Batches ---- */

enum {
    STORE_PORTION = 16,       /* a batch is hungry while its client's batches have fewer jobs queued */
    STORE_OPEN_BATCHES = 100, /* that one client may have waiting to be expanded */
};

/* Many worlds from one recipe, each at a place from 0 to total - 1. */
typedef struct StoreBatch {
    int64_t sequence;
    char id[STORE_ID_SIZE], client[STORE_NAME_SIZE];
    StoreState state; /* failed once it has ended, unless all of it succeeded */
    int64_t total, expanded, succeeded, failed, cancelled;
    int64_t created_at;
} StoreBatch;

typedef void StoreBatchVisitor(void *user, const StoreBatch *batch);
typedef void StoreFailureVisitor(void *user, int64_t place, const char *error);

/* `id` is NULL to draw one. If a batch has that id already, it is found instead, so a request may be repeated. */
StoreStatus store_submit_batch(Store *store, const char *id, const char *recipe, int64_t total, const char *client,
                               StoreBatch *batch);
StoreStatus store_find_batch(Store *store, const char *id, StoreBatch *batch);
StoreStatus store_find_recipe(Store *store, const StoreBatch *batch, char **recipe); /* the caller frees it */
StoreStatus store_list_batches(Store *store, StorePage page, StoreBatchVisitor *visit, void *user);

/* In order, from the place `first` on. */
StoreStatus store_list_failures(Store *store, const StoreBatch *batch, int64_t first, unsigned limit,
                                StoreFailureVisitor *visit, void *user);

/* Cancels the batch and its jobs, unless it has ended. */
StoreStatus store_cancel_batch(Store *store, const char *id, StoreBatch *batch);

/* What a place of a batch turned out to be: an order, or else an error. */
typedef struct StoreMember {
    StoreOrder order;
    const char *error;
} StoreMember;

/* The oldest batch that needs more jobs, without its counts of ended worlds. So each client's batches run in order. */
StoreStatus store_find_hungry_batch(Store *store, StoreBatch *batch);

/* Queues the places from `batch->expanded` on. STORE_MISSING if another worker was first, or it has been cancelled. */
StoreStatus store_expand_batch(Store *store, const StoreBatch *batch, const StoreMember *members, size_t count);

/* ---- Worlds ---- */

typedef struct StoreWorld {
    int64_t sequence;
    const char *id, *kind;
    uint32_t revision, traits;
    uint64_t seed;
    double difficulty;
    const char *summary;
    const char *spec; /* NULL in a list, since a spec may be large */
    bool pinned;
    int64_t created_at;
} StoreWorld;

/* NULL means any. */
typedef struct StoreWorldFilter {
    const char *kind;
    const int64_t *seed;
    const double *min_difficulty, *max_difficulty;
} StoreWorldFilter;

typedef void StoreWorldVisitor(void *user, const StoreWorld *world);

StoreStatus store_find_world(Store *store, const char *id, StoreWorldVisitor *visit, void *user);
StoreStatus store_find_traits(Store *store, const char *id, uint32_t *traits);
StoreStatus store_list_worlds(Store *store, const StoreWorldFilter *filter, StorePage page, StoreWorldVisitor *visit,
                              void *user);
StoreStatus store_pin_world(Store *store, const char *id, bool pinned);

/* The world is gone at once; its bytes follow when nobody holds it. */
StoreStatus store_delete_world(Store *store, const char *id);

/* Keeps the bytes of a world's files readable and the world from eviction, and counts as a use of it. Take the hold
 * before looking the files up. */
typedef struct StoreHold {
    char world[STORE_ID_SIZE];
    struct StoreHold *next, **link; /* `link` is NULL when nothing is held */
} StoreHold;

void store_hold(Store *store, StoreHold *hold, const char *world);
void store_release(Store *store, StoreHold *hold);

/* ---- Files ---- */

typedef struct StoreBytes {
    uint64_t size;
    uint32_t checksum; /* CRC-32 */
} StoreBytes;

typedef struct StoreFile {
    char name[STORE_NAME_SIZE];
    uint32_t revision;
    bool part; /* the world is rebuilt from it */
    bool gzip; /* how it is stored */
    StoreBytes plain, stored;
    int64_t blob, first_chunk;
} StoreFile;

StoreStatus store_find_file(Store *store, const char *world, const char *name, uint32_t revision, StoreFile *file);

/* A file that a client wants to download. */
typedef struct StoreWish {
    const char *world, *name;
    uint32_t revision;
    bool gzip; /* as it is stored, rather than plain */
} StoreWish;

/* All of its bytes, in memory. They stay until the copy is returned, whatever becomes of the world. */
typedef struct StoreCopy {
    StoreFile file;
    const char *bytes;
    int descriptor; /* of a file with the same bytes, or -1 */
} StoreCopy;

/* Never waits. NULL unless the file was downloaded a moment ago. */
const StoreCopy *store_recall(Store *store, const StoreWish *wish);

/* As store_find_file, and lends a copy if the file is small and much in demand. Else `*copy` is NULL. */
StoreStatus store_find_download(Store *store, const StoreWish *wish, StoreFile *file, const StoreCopy **copy);
void store_return_copy(Store *store, const StoreCopy *copy); /* accepts NULL */

/* Finds the file as the world's own run wrote it, whatever its revision. */
StoreStatus store_find_part(Store *store, const char *world, const char *name, StoreFile *file);

/* Joins or queues the run that derives a file. `*run` is 0 if the file is there by now. */
StoreStatus store_request_file(Store *store, const char *world, const char *name, uint32_t revision, const char *client,
                               int64_t *run);

/* `*error` is NULL unless the run failed; the caller frees it. */
StoreStatus store_find_run(Store *store, int64_t run, StoreState *state, char **error);

typedef struct StoreReader StoreReader;

/* Reads a file from `offset` on: the plain bytes, or those stored. NULL without memory. */
StoreReader *store_reader_open(Store *store, const StoreFile *file, bool plain, uint64_t offset);

/* Gives up to `capacity` bytes, which is at most STORE_CHUNK_SIZE, for a bounded amount of work. It may give none
 * while it inflates its way to the offset. Reading past the end fails. So does reading a damaged chunk, which also
 * deletes its world, unless that is pinned, so that the next request makes it anew. */
StoreStatus store_read(StoreReader *reader, void *bytes, size_t capacity, size_t *size);
void store_reader_close(StoreReader *reader);

/* ---- Working ---- */

/* Names the kinds and files that this process can make, with their revisions and a space on either side of each:
 * " cave@1 mesh.obj@2 ". Call it at most once, before any claim. Without it, any run may be claimed. */
StoreStatus store_set_skills(Store *store, const char *skills);

/* Says how many workers this process has. It may wait on the database. */
void store_set_workers(Store *store, unsigned count);

/* STORE_MISSING if no node has any, and then nobody should wait for a run. */
StoreStatus store_find_workers(Store *store);

/* One worker's attempt at a run. Once the run is cancelled or passes to another worker, the claim no longer stands,
 * and nothing written under it becomes visible. */
typedef struct StoreClaim StoreClaim;

typedef struct StoreWork {
    char world[STORE_ID_SIZE];
    char file[STORE_NAME_SIZE]; /* the file to derive, or empty to generate the world */
    uint32_t revision;          /* of that file's exporter, or of the world's kind */
    char *spec;                 /* NULL for a file */
    bool hopeless;              /* the process has died under it STORE_LONE_RUNS times while it ran alone */
} StoreWork;

enum {
    STORE_SHARED_RUNS = 2, /* a run that the process has died under this often then runs alone */
    STORE_LONE_RUNS = 10,
};

/* Takes the run whose turn it is. Clients take turns, each in its own order; within a turn files go before worlds,
 * since a request is waiting for each. There is nothing to claim while that run needs more memory than this process's
 * other claims leave, or it or one of them must run alone: later runs wait too, so that it does not starve.
 *
 * A run beyond this process's skills is left for other nodes. Only when no node has had the skill for a while, or there
 * can be no other, is it given out, so that the worker can fail it.
 *
 * Waits first if the removal of evicted worlds has fallen far behind. */
StoreStatus store_claim(Store *store, StoreClaim **claim);
const StoreWork *store_claim_work(const StoreClaim *claim);

/* Cheap enough to call at any rate. False when the claim no longer stands. */
bool store_progress(StoreClaim *claim, const char *stage, double fraction);

/* Writes one file after another. `file` gives the name, the revision, `part` and `gzip`. */
StoreStatus store_file_begin(StoreClaim *claim, const StoreFile *file);
StoreStatus store_file_write(StoreClaim *claim, const void *bytes, size_t size);
StoreStatus store_file_end(StoreClaim *claim);

/* Makes the files visible in one transaction, with `world` if the run generated it, else NULL. */
StoreStatus store_succeed(StoreClaim *claim, const StoreWorld *world);

/* If the database cannot take this, as when its disk is full, the run's clients hear of the failure all the same, for
 * as long as the claim is kept. */
StoreStatus store_fail(StoreClaim *claim, const char *error);

/* Puts the run back in the queue, in its old place. */
StoreStatus store_give_back(StoreClaim *claim);
void store_claim_free(StoreClaim *claim);

#endif
