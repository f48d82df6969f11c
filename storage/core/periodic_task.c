#include "storage/core/periodic_task.h"

#include <time.h>

#include "storage/core/failure.h"

static void rest(Routine *routine)
{
    struct timespec next;

    clock_gettime(CLOCK_MONOTONIC, &next);
    next.tv_sec += routine->interval;
    pthread_mutex_lock(&routine->lock);
    while (!routine->due && pthread_cond_clockwait(&routine->woken, &routine->lock, CLOCK_MONOTONIC, &next) == 0)
        continue;
    routine->due = false;
    pthread_mutex_unlock(&routine->lock);
}

static void *repeat(void *argument)
{
    Routine *routine = argument;

    while (!routine->closing) {
        routine->chore(routine->store);
        rest(routine);
    }
    return NULL;
}

void routine_init(Routine *routine, Store *store, void (*chore)(Store *store), int interval)
{
    *routine = (Routine){.chore = chore, .store = store, .interval = interval};
    pthread_mutex_init(&routine->lock, NULL);
    pthread_cond_init(&routine->woken, NULL);
}

bool routine_start(Routine *routine)
{
    routine->started = pthread_create(&routine->thread, NULL, repeat, routine) == 0;
    if (!routine->started)
        failure_set("could not start a thread");
    return routine->started;
}

void routine_wake(Routine *routine)
{
    pthread_mutex_lock(&routine->lock);
    routine->due = true;
    pthread_cond_signal(&routine->woken);
    pthread_mutex_unlock(&routine->lock);
}

void routine_stop(Routine *routine)
{
    routine->closing = true;
    routine_wake(routine);
    if (routine->started)
        pthread_join(routine->thread, NULL);
}

void routine_destroy(Routine *routine)
{
    pthread_cond_destroy(&routine->woken);
    pthread_mutex_destroy(&routine->lock);
}
