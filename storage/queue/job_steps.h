/* The steps of a job that batches take too. */
#ifndef STORAGE_QUEUE_JOB_STEPS_H
#define STORAGE_QUEUE_JOB_STEPS_H

#include "storage/core/sql.h"
#include "storage/jobs.h"

enum {
    NO_INDEX = -1
};

/* A job's batch, or 0; and its place there, or NO_INDEX. */
typedef struct BatchPosition {
    int64_t batch, index;
} BatchPosition;

/* Locks the world, so that it stays as it is found. A stored one counts as used. */
bool job_finds_world(Sql *sql, const StoreJobRequest *request);

/* Aborts if a limit forbids one more job. Nodes that admit at the same moment may pass a limit by one each. */
void job_admit(Sql *sql, const StoreJobRequest *request);

/* Makes a job for a world that job_finds_world did not find. Returns its run. */
int64_t job_enqueue(Sql *sql, const StoreJobRequest *request, BatchPosition position, char id[STORE_ID_SIZE]);

void job_cancel(Sql *sql, const char *id);

#endif
