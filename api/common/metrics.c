#include "api/common/metrics.h"

#include <string.h>

void metrics_count_request(Metrics *metrics, unsigned status, uint64_t bytes, int64_t microseconds)
{
    int bucket = 0;

    while (bucket < METRICS_BUCKETS && microseconds > metrics_bucket_limit(bucket))
        bucket++;
    metrics->replies[status % METRICS_STATUSES]++;
    metrics->request_times[bucket]++;
    metrics->request_microseconds += (uint64_t)microseconds;
    metrics->sent_bytes += bytes;
}

void metrics_count_stage(Metrics *metrics, const char *name, int64_t microseconds)
{
    pthread_mutex_lock(&metrics->lock);
    for (StageTotal *stage = metrics->stages; stage < metrics->stages + METRICS_MAX_STAGES; stage++) {
        if (!stage->name || strcmp(stage->name, name) == 0) {
            *stage = (StageTotal){name, stage->count + 1, stage->microseconds + (uint64_t)microseconds};
            break;
        }
    }
    pthread_mutex_unlock(&metrics->lock);
}
