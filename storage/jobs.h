/* The job queue, as request handlers use it: submitting, finding, listing and cancelling jobs. */
#ifndef STORAGE_JOBS_H
#define STORAGE_JOBS_H

#include "storage/store.h"

/* A client's request for one world. The strings are borrowed. */
typedef struct StoreJobRequest {
    const char *world; /* the world's id, which is computed from the spec */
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

/* Frees the job's error text. The next three functions overwrite `*job`, and it is safe to clear after any result. */
void store_job_clear(StoreJob *job);

/* Creates a job. If the world is stored, the job has already succeeded. Otherwise it joins or queues the world's
 * run. */
StoreStatus store_submit(Store *store, const StoreJobRequest *request, StoreJob *job);
StoreStatus store_find_job(Store *store, const char *id, StoreJob *job);

/* Cancels the job unless it has ended. Also cancels its run, unless another job shares the run. */
StoreStatus store_cancel(Store *store, const char *id, StoreJob *job);

/* Finds the run that is generating the world, or else submits a job for the world. `batch` is the sequence number of a
 * batch: the new job is cancelled with that batch, but is not part of its counts. `*run` is 0 if the world is
 * stored. */
StoreStatus store_request_world(Store *store, const StoreJobRequest *request, int64_t batch, int64_t *run);

typedef void StoreJobVisitor(void *user, const StoreJob *job);

/* Lists the jobs that are in this state, or all jobs if `state` is NULL. */
StoreStatus store_list_jobs(Store *store, const StoreState *state, StorePage page, StoreJobVisitor *visit, void *user);

/* `*error` is NULL unless the run failed; the caller frees it. */
StoreStatus store_find_run(Store *store, int64_t run, StoreState *state, char **error);

/* Returns STORE_MISSING if no node has a worker. Waiting for a run would then be useless. */
StoreStatus store_find_workers(Store *store);

#endif
