/* A thread that calls one function repeatedly: at a fixed interval, and at once when it is woken. */
#ifndef STORAGE_CORE_PERIODIC_TASK_H
#define STORAGE_CORE_PERIODIC_TASK_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/store.h"

typedef struct PeriodicTask {
    void (*run)(Store *store);
    Store *store;
    int interval; /* seconds */
    pthread_t thread;
    bool started;
    atomic_bool closing;  /* a function that runs for long checks this */
    pthread_mutex_t lock; /* guards `due` */
    pthread_cond_t woken;
    bool due;
} PeriodicTask;

void periodic_task_init(PeriodicTask *task, Store *store, void (*run)(Store *store), int interval);
bool periodic_task_start(PeriodicTask *task);
void periodic_task_wake(PeriodicTask *task);

/* Waits for the current call to return. Waking the task after this is allowed, and does nothing. */
void periodic_task_stop(PeriodicTask *task);
void periodic_task_destroy(PeriodicTask *task);

#endif
