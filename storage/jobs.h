/* The job queue, as request handlers use it: submitting, finding, listing and cancelling jobs. */
#ifndef STORAGE_JOBS_H
#define STORAGE_JOBS_H

#include "storage/store.h"

/* What a client asks for. */
typedef struct StoreJobRequest {
    const char *world; /* the id that the spec gives */
    const char *kind;
    uint32_t revision;
    uint64_t seed;
    const char *spec;
    const char *client; /* workers take turns between clients */
    uint64_t memory;    /* bytes that the run may need */
} StoreJobRequest;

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
StoreStatus store_submit(Store *store, const StoreJobRequest *request, StoreJob *job);
StoreStatus store_find_job(Store *store, const char *id, StoreJob *job);

/* Cancels the job unless it has ended, and its run unless another job shares it. */
StoreStatus store_cancel(Store *store, const char *id, StoreJob *job);

/* Finds the run that is making the world, or else submits a job for it, which is cancelled with the batch of this
 * sequence number but does not count in it. `*run` is 0 if the world is stored. */
StoreStatus store_request_world(Store *store, const StoreJobRequest *request, int64_t batch, int64_t *run);

/* What a visitor is shown lasts only for the call, and it must not call the store. */
typedef void StoreJobVisitor(void *user, const StoreJob *job);

/* `state` is NULL for any. */
StoreStatus store_list_jobs(Store *store, const StoreState *state, StorePage page, StoreJobVisitor *visit, void *user);

/* `*error` is NULL unless the run failed; the caller frees it. */
StoreStatus store_find_run(Store *store, int64_t run, StoreState *state, char **error);

/* STORE_MISSING if no node has any, and then nobody should wait for a run. */
StoreStatus store_find_workers(Store *store);

#endif
