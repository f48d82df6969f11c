/* The waiting room, where requests wait for a notice about a run or for a deadline, without using a thread each. */
#ifndef API_HTTP_WAITING_H
#define API_HTTP_WAITING_H

#include <pthread.h>

#include "storage/store.h"

/* Set the first three fields and zero the rest. */
typedef struct Waiter {
    void (*wake)(void *user); /* called once for each park, under the room's lock */
    void *user;
    bool wants_progress;

    int64_t run, deadline;
    bool parked, missed_notice;
    struct Waiter *next, **link;
} Waiter;

typedef struct WaitingRoom {
    pthread_mutex_t lock;
    pthread_cond_t alarm_changed;
    pthread_t timer;
    Waiter *waiters;
    int64_t alarm;
    bool closed;
} WaitingRoom;

bool waiting_open(WaitingRoom *room);

/* Wakes all waiters. From then on, a waiter that parks is woken at once. */
void waiting_close(WaitingRoom *room);
void waiting_destroy(WaitingRoom *room);

/* Wakes the waiter when the run may have changed since it last looked, or at the deadline (see clock_now).
 * Run 0 never changes. */
void waiting_park(WaitingRoom *room, Waiter *waiter, int64_t run, int64_t deadline);

/* After this the waiter is not woken, and may be freed. It need not have parked. */
void waiting_leave(WaitingRoom *room, Waiter *waiter);

/* A StoreListener's `notify`, with the room as its user. */
void waiting_notify(void *user, StoreEvent event, int64_t run);

#endif
