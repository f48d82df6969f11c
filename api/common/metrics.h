/* Counters of what the process has done since it started. Any thread may add to them, and /metrics reads them. */
#ifndef API_COMMON_METRICS_H
#define API_COMMON_METRICS_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

enum {
    METRICS_STATUSES = 600,
    METRICS_MAX_STAGES = 48,
    METRICS_BUCKETS = 8, /* for request times: the first ends at 1 ms, and each next one at four times the last */
};

typedef enum Outcome {
    OUTCOME_SUCCEEDED,
    OUTCOME_FAILED,
    OUTCOME_STOPPED, /* cancelled, or put back in the queue */
    OUTCOME_COUNT,
} Outcome;

typedef struct StageTotal {
    const char *name;
    uint64_t count, microseconds;
} StageTotal;

/* Start from {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct Metrics {
    _Atomic uint64_t replies[METRICS_STATUSES]; /* by status; 0 if the client left first */
    _Atomic uint64_t request_times[METRICS_BUCKETS + 1], request_microseconds;
    _Atomic uint64_t hits, misses, sent_bytes;
    _Atomic uint64_t runs[OUTCOME_COUNT];
    atomic_int open_requests;

    pthread_mutex_t lock; /* guards the stages */
    StageTotal stages[METRICS_MAX_STAGES];
} Metrics;

/* The longest request time that a bucket counts, in microseconds. */
static inline int64_t metrics_bucket_limit(int bucket)
{
    return INT64_C(1000) << 2 * bucket;
}

void metrics_count_request(Metrics *metrics, unsigned status, uint64_t bytes, int64_t microseconds);

/* `name` is static. */
void metrics_count_stage(Metrics *metrics, const char *name, int64_t microseconds);

#endif
