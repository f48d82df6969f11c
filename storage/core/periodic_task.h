/* A thread that does one chore again and again: at an interval, and at once when it is woken. */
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
    atomic_bool closing;  /* a long chore checks this */
    pthread_mutex_t lock; /* guards `due` */
    pthread_cond_t woken;
    bool due;
} PeriodicTask;

void periodic_task_init(PeriodicTask *task, Store *store, void (*run)(Store *store), int interval);
bool periodic_task_start(PeriodicTask *task);
void periodic_task_wake(PeriodicTask *task);

/* Waits for the chore under way. The routine may still be woken, to no effect, until it is destroyed. */
void periodic_task_stop(PeriodicTask *task);
void periodic_task_destroy(PeriodicTask *task);

#endif
