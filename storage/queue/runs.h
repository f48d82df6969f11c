/* A run's life. Each step also moves the jobs that wait on the run, and settles the blob that it was writing.
 *
 *     queued -> running -> succeeded or failed
 *     running -> queued, when the worker stops or dies
 *     queued or running -> cancelled, when its last job is
 *
 * Whoever takes a step has locked the run's row. */
#ifndef STORAGE_QUEUE_RUNS_H
#define STORAGE_QUEUE_RUNS_H

#include "storage/core/sql.h"
#include "storage/jobs.h"

/* Locks the run in flight for this work; 0 if there is none. `file` is empty to generate the world. */
int64_t run_find(Sql *sql, const StoreJobRequest *request, const char *file);

/* The same, but queues one if need be. The world must be locked. */
int64_t run_join(Sql *sql, const StoreJobRequest *request, const char *file);

/* Returns the blob that the new attempt writes. */
int64_t run_start(Sql *sql, int64_t run, const char *world);

void run_requeue(Sql *sql, int64_t run);
void run_finish(Sql *sql, int64_t run, StoreState state, const char *error);

/* Queues again the runs whose leases have lapsed: all that are running, if there are no leases. */
StoreStatus runs_recover(Store *store);

#endif
