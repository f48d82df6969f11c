#include "storage/core/periodic_task.h"

#include <time.h>

#include "storage/core/failure.h"

static void sleep_until_due(PeriodicTask *task)
{
    struct timespec next;

    clock_gettime(CLOCK_MONOTONIC, &next);
    next.tv_sec += task->interval;
    pthread_mutex_lock(&task->lock);
    while (!task->due && pthread_cond_clockwait(&task->woken, &task->lock, CLOCK_MONOTONIC, &next) == 0)
        continue;
    task->due = false;
    pthread_mutex_unlock(&task->lock);
}

static void *repeat(void *argument)
{
    PeriodicTask *task = argument;

    while (!task->closing) {
        task->run(task->store);
        sleep_until_due(task);
    }
    return NULL;
}

void periodic_task_init(PeriodicTask *task, Store *store, void (*run)(Store *store), int interval)
{
    *task = (PeriodicTask){.run = run, .store = store, .interval = interval};
    pthread_mutex_init(&task->lock, NULL);
    pthread_cond_init(&task->woken, NULL);
}

bool periodic_task_start(PeriodicTask *task)
{
    task->started = pthread_create(&task->thread, NULL, repeat, task) == 0;
    if (!task->started)
        failure_set("could not start a thread");
    return task->started;
}

void periodic_task_wake(PeriodicTask *task)
{
    pthread_mutex_lock(&task->lock);
    task->due = true;
    pthread_cond_signal(&task->woken);
    pthread_mutex_unlock(&task->lock);
}

void periodic_task_stop(PeriodicTask *task)
{
    task->closing = true;
    periodic_task_wake(task);
    if (task->started)
        pthread_join(task->thread, NULL);
}

void periodic_task_destroy(PeriodicTask *task)
{
    pthread_cond_destroy(&task->woken);
    pthread_mutex_destroy(&task->lock);
}
