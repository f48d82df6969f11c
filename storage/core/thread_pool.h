/* A few threads that start deferred tasks in the order in which they were posted. */
#ifndef STORAGE_CORE_THREAD_POOL_H
#define STORAGE_CORE_THREAD_POOL_H

#include <pthread.h>

#include "storage/store.h"

enum {
    THREAD_POOL_MAX_THREADS = 4
};

typedef struct ThreadPool {
    pthread_mutex_t lock;
    pthread_cond_t posted;
    StoreTask *first, *last;
    bool closing;
    unsigned started;
    pthread_t threads[THREAD_POOL_MAX_THREADS];
} ThreadPool;

void thread_pool_init(ThreadPool *pool);
bool thread_pool_start(ThreadPool *pool, unsigned threads);
void thread_pool_post(ThreadPool *pool, StoreTask *task);

/* Runs the remaining tasks, then ends the threads. */
void thread_pool_destroy(ThreadPool *pool);

#endif
