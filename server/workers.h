/* The threads that take runs from the store and carry them out. */
#ifndef SERVER_WORKERS_H
#define SERVER_WORKERS_H

#include "api/common/metrics.h"
#include "storage/store.h"

typedef struct Workers Workers;

/* A run fails after `job_time` milliseconds. NULL on failure, which is logged. */
Workers *workers_start(Store *store, unsigned count, int64_t job_time, Metrics *metrics);

/* Stops claiming runs and waits for the workers. Runs that are unfinished at the deadline (see clock_now) go back in
 * the queue. Accepts NULL. */
void workers_stop(Workers *workers, int64_t deadline);

#endif
