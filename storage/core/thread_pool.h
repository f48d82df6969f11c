/* A few threads that run deferred tasks in the order given. */
#ifndef STORAGE_CORE_THREAD_POOL_H
#define STORAGE_CORE_THREAD_POOL_H

#include <pthread.h>

#include "storage/store.h"

enum {
    LANE_MAX_THREADS = 4
};

typedef struct Lane {
    pthread_mutex_t lock;
    pthread_cond_t posted;
    StoreTask *first, *last;
    bool closing;
    unsigned started;
    pthread_t threads[LANE_MAX_THREADS];
} Lane;

void lane_init(Lane *lane);
bool lane_start(Lane *lane, unsigned threads);
void lane_post(Lane *lane, StoreTask *task);

/* Runs what is left, then ends the threads. */
void lane_destroy(Lane *lane);

#endif
