#include "storage/core/thread_pool.h"

#include <assert.h>

#include "storage/core/failure.h"

/* Waits for the next task. Returns NULL when the pool is closing and no task is left. */
static StoreTask *take(ThreadPool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->first && !pool->closing)
        pthread_cond_wait(&pool->posted, &pool->lock);
    StoreTask *task = pool->first;
    if (task)
        pool->first = task->next;
    pthread_mutex_unlock(&pool->lock);
    return task;
}

static void *serve(void *pool)
{
    StoreTask *task;

    while ((task = take(pool)))
        task->run(task->user);
    return NULL;
}

void thread_pool_init(ThreadPool *pool)
{
    *pool = (ThreadPool){0};
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->posted, NULL);
}

bool thread_pool_start(ThreadPool *pool, unsigned threads)
{
    assert(threads <= THREAD_POOL_MAX_THREADS);
    for (; pool->started < threads; pool->started++) {
        if (pthread_create(&pool->threads[pool->started], NULL, serve, pool) != 0) {
            failure_set("could not start a thread");
            return false;
        }
    }
    return true;
}

void thread_pool_post(ThreadPool *pool, StoreTask *task)
{
    task->next = NULL;
    pthread_mutex_lock(&pool->lock);
    if (pool->first)
        pool->last->next = task;
    else
        pool->first = task;
    pool->last = task;
    pthread_cond_signal(&pool->posted); /* under the lock, because the pool may be destroyed after this task */
    pthread_mutex_unlock(&pool->lock);
}

void thread_pool_destroy(ThreadPool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->posted);
    pthread_mutex_destroy(&pool->lock);
}
