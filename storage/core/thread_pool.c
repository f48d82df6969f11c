#include "storage/core/thread_pool.h"

#include <assert.h>

#include "storage/core/failure.h"

/* NULL once the lane is closing and empty. */
static StoreTask *take(Lane *lane)
{
    pthread_mutex_lock(&lane->lock);
    while (!lane->first && !lane->closing)
        pthread_cond_wait(&lane->posted, &lane->lock);
    StoreTask *task = lane->first;
    if (task)
        lane->first = task->next;
    pthread_mutex_unlock(&lane->lock);
    return task;
}

static void *serve(void *lane)
{
    StoreTask *task;

    while ((task = take(lane)))
        task->run(task->user);
    return NULL;
}

void lane_init(Lane *lane)
{
    *lane = (Lane){0};
    pthread_mutex_init(&lane->lock, NULL);
    pthread_cond_init(&lane->posted, NULL);
}

bool lane_start(Lane *lane, unsigned threads)
{
    assert(threads <= LANE_MAX_THREADS);
    for (; lane->started < threads; lane->started++) {
        if (pthread_create(&lane->threads[lane->started], NULL, serve, lane) != 0) {
            failure_set("could not start a thread");
            return false;
        }
    }
    return true;
}

void lane_post(Lane *lane, StoreTask *task)
{
    task->next = NULL;
    pthread_mutex_lock(&lane->lock);
    if (lane->first)
        lane->last->next = task;
    else
        lane->first = task;
    lane->last = task;
    pthread_cond_signal(&lane->posted); /* under the lock, since the task may be the last before the lane goes */
    pthread_mutex_unlock(&lane->lock);
}

void lane_destroy(Lane *lane)
{
    pthread_mutex_lock(&lane->lock);
    lane->closing = true;
    pthread_cond_broadcast(&lane->posted);
    pthread_mutex_unlock(&lane->lock);
    for (unsigned i = 0; i < lane->started; i++)
        pthread_join(lane->threads[i], NULL);
    pthread_cond_destroy(&lane->posted);
    pthread_mutex_destroy(&lane->lock);
}
