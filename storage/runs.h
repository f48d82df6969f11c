/* A run's life. Each step also moves the jobs that wait on the run, and settles the blob that it was writing.
 *
 *     queued -> running -> succeeded or failed
 *     running -> queued, when the worker stops or dies
 *     queued or running -> cancelled, when its last job is */
#ifndef STORAGE_RUNS_H
#define STORAGE_RUNS_H

#include "storage/sql.h"

/* Finds the run in flight for this work, or queues one. `file` is empty to generate the world. */
int64_t run_join(Sql *sql, const StoreOrder *order, const char *file);

/* Whether such a run fits beside those that are running. */
bool run_may_start(Sql *sql, int64_t memory, int64_t interruptions);

/* Returns the blob that the new attempt writes. */
int64_t run_start(Sql *sql, int64_t run, const char *world);

void run_requeue(Sql *sql, int64_t run);
void run_finish(Sql *sql, int64_t run, StoreState state, const char *error);

/* Removes a world's rows, and leaves its chunks to the sweeper. */
void world_delete(Sql *sql, const char *id);

/* Queues again the runs of a process that died. */
StoreStatus runs_recover(Store *store);

#endif
