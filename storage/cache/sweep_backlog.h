/* How far the sweeper is behind the workers. Many of them can write faster than it removes, so past a limit they wait
 * before they claim more: a full cache then slows them down instead of filling the disk. */
#ifndef STORAGE_CACHE_SWEEP_BACKLOG_H
#define STORAGE_CACHE_SWEEP_BACKLOG_H

#include "storage/core/periodic_task.h"

enum {
    BACKLOG_LIMIT = 64 << 20,
    BACKLOG_ROW = 4096, /* what a chunk counts for, besides its bytes */
};

typedef struct SweepBacklog {
    pthread_mutex_t lock;
    pthread_cond_t shrunk;
    _Atomic int64_t bytes; /* changes under the lock */
} SweepBacklog;

void backlog_init(SweepBacklog *backlog);
void backlog_destroy(SweepBacklog *backlog);

/* Negative for what was removed, or may stay. */
void backlog_add(SweepBacklog *backlog, int64_t bytes);

/* Returns once the backlog is within its limit. */
void backlog_await(SweepBacklog *backlog, PeriodicTask *sweeper);

#endif
