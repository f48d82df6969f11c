#include "storage/cache/sweep_backlog.h"

void backlog_init(Backlog *backlog)
{
    *backlog = (Backlog){0};
    pthread_mutex_init(&backlog->lock, NULL);
    pthread_cond_init(&backlog->shrunk, NULL);
}

void backlog_destroy(Backlog *backlog)
{
    pthread_cond_destroy(&backlog->shrunk);
    pthread_mutex_destroy(&backlog->lock);
}

void backlog_add(Backlog *backlog, int64_t bytes)
{
    pthread_mutex_lock(&backlog->lock);
    backlog->bytes = backlog->bytes + bytes > 0 ? backlog->bytes + bytes : 0;
    if (backlog->bytes <= BACKLOG_LIMIT)
        pthread_cond_broadcast(&backlog->shrunk);
    pthread_mutex_unlock(&backlog->lock);
}

void backlog_await(Backlog *backlog, Routine *sweeper)
{
    pthread_mutex_lock(&backlog->lock);
    while (backlog->bytes > BACKLOG_LIMIT) {
        routine_wake(sweeper);
        pthread_cond_wait(&backlog->shrunk, &backlog->lock);
    }
    pthread_mutex_unlock(&backlog->lock);
}
