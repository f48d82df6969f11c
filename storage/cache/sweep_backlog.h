/* Counts the bytes by which the sweeper is behind the workers. Many workers can write faster than the sweeper deletes,
 * so above a limit they wait before they claim more runs. A full cache then slows them down instead of filling the
 * disk. */
#ifndef STORAGE_CACHE_SWEEP_BACKLOG_H
#define STORAGE_CACHE_SWEEP_BACKLOG_H

#include "storage/core/periodic_task.h"

enum {
    BACKLOG_LIMIT = 64 << 20,
    BACKLOG_ROW = 4096, /* bytes that are added for each chunk, for the cost of its row */
};

typedef struct SweepBacklog {
    pthread_mutex_t lock;
    pthread_cond_t shrunk;
    _Atomic int64_t bytes; /* changes under the lock */
} SweepBacklog;

void backlog_init(SweepBacklog *backlog);
void backlog_destroy(SweepBacklog *backlog);

/* `bytes` is negative for data that was deleted, or that fits in the cache and may stay. */
void backlog_add(SweepBacklog *backlog, int64_t bytes);

/* Wakes the sweeper and waits until the backlog is within its limit. */
void backlog_await(SweepBacklog *backlog, PeriodicTask *sweeper);

#endif
