/* A thread that does one chore again and again: at an interval, and at once when it is woken. */
#ifndef STORAGE_CORE_PERIODIC_TASK_H
#define STORAGE_CORE_PERIODIC_TASK_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/store.h"

typedef struct Routine {
    void (*chore)(Store *store);
    Store *store;
    int interval; /* seconds */
    pthread_t thread;
    bool started;
    atomic_bool closing;  /* a long chore checks this */
    pthread_mutex_t lock; /* guards `due` */
    pthread_cond_t woken;
    bool due;
} Routine;

void routine_init(Routine *routine, Store *store, void (*chore)(Store *store), int interval);
bool routine_start(Routine *routine);
void routine_wake(Routine *routine);

/* Waits for the chore under way. The routine may still be woken, to no effect, until it is destroyed. */
void routine_stop(Routine *routine);
void routine_destroy(Routine *routine);

#endif
