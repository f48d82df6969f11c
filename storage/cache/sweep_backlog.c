#include "storage/cache/sweep_backlog.h"

void backlog_init(SweepBacklog *backlog)
{
    *backlog = (SweepBacklog){0};
    pthread_mutex_init(&backlog->lock, NULL);
    pthread_cond_init(&backlog->shrunk, NULL);
}

void backlog_destroy(SweepBacklog *backlog)
{
    pthread_cond_destroy(&backlog->shrunk);
    pthread_mutex_destroy(&backlog->lock);
}

void backlog_add(SweepBacklog *backlog, int64_t bytes)
{
    pthread_mutex_lock(&backlog->lock);
    backlog->bytes = backlog->bytes + bytes > 0 ? backlog->bytes + bytes : 0;
    if (backlog->bytes <= BACKLOG_LIMIT)
        pthread_cond_broadcast(&backlog->shrunk);
    pthread_mutex_unlock(&backlog->lock);
}

void backlog_await(SweepBacklog *backlog, PeriodicTask *sweeper)
{
    pthread_mutex_lock(&backlog->lock);
    while (backlog->bytes > BACKLOG_LIMIT) {
        periodic_task_wake(sweeper);
        pthread_cond_wait(&backlog->shrunk, &backlog->lock);
    }
    pthread_mutex_unlock(&backlog->lock);
}
