/* A waiter looks at the store and then parks, and a notice may fall between the two. So it stays on the list while it
 * is awake, and a notice that it missed wakes it as soon as it parks. Its first park for a run counts as such a miss,
 * since it was not yet listed when it looked. */
#include "api/http/waiting.h"

#include "api/common/clock.h"

static void wake(Waiter *waiter)
{
    waiter->parked = waiter->missed_notice = false;
    waiter->wake(waiter->user);
}

/* Returns the earliest deadline that remains. */
static int64_t wake_overdue(const WaitingRoom *room, int64_t now)
{
    int64_t earliest = INT64_MAX;

    for (Waiter *waiter = room->waiters; waiter; waiter = waiter->next) {
        if (waiter->parked && waiter->deadline <= now)
            wake(waiter);
        else if (waiter->parked && waiter->deadline < earliest)
            earliest = waiter->deadline;
    }
    return earliest;
}

static void *keep_time(void *argument)
{
    WaitingRoom *room = argument;

    pthread_mutex_lock(&room->lock);
    while (!room->closed) {
        room->alarm = wake_overdue(room, clock_now());
        struct timespec alarm = clock_timespec(room->alarm);
        if (room->alarm == INT64_MAX)
            pthread_cond_wait(&room->alarm_changed, &room->lock);
        else
            pthread_cond_clockwait(&room->alarm_changed, &room->lock, CLOCK_MONOTONIC, &alarm);
    }
    wake_overdue(room, INT64_MAX);
    pthread_mutex_unlock(&room->lock);
    return NULL;
}

bool waiting_open(WaitingRoom *room)
{
    *room = (WaitingRoom){.alarm = INT64_MAX};
    pthread_mutex_init(&room->lock, NULL);
    pthread_cond_init(&room->alarm_changed, NULL);
    if (pthread_create(&room->timer, NULL, keep_time, room) == 0)
        return true;
    waiting_destroy(room);
    return false;
}

void waiting_close(WaitingRoom *room)
{
    pthread_mutex_lock(&room->lock);
    room->closed = true;
    pthread_cond_signal(&room->alarm_changed);
    pthread_mutex_unlock(&room->lock);
    pthread_join(room->timer, NULL);
}

void waiting_destroy(WaitingRoom *room)
{
    pthread_cond_destroy(&room->alarm_changed);
    pthread_mutex_destroy(&room->lock);
}

static void enter(WaitingRoom *room, Waiter *waiter)
{
    waiter->next = room->waiters;
    waiter->link = &room->waiters;
    if (waiter->next)
        waiter->next->link = &waiter->next;
    room->waiters = waiter;
}

void waiting_park(WaitingRoom *room, Waiter *waiter, int64_t run, int64_t deadline)
{
    pthread_mutex_lock(&room->lock);
    if (!waiter->link)
        enter(room, waiter);
    bool may_have_missed = waiter->missed_notice || waiter->run != run;
    waiter->run = run;
    waiter->deadline = deadline;
    waiter->parked = true;
    if (may_have_missed || room->closed) {
        wake(waiter);
    } else if (deadline < room->alarm) {
        room->alarm = deadline;
        pthread_cond_signal(&room->alarm_changed);
    }
    pthread_mutex_unlock(&room->lock);
}

void waiting_leave(WaitingRoom *room, Waiter *waiter)
{
    pthread_mutex_lock(&room->lock);
    if (waiter->link) {
        *waiter->link = waiter->next;
        if (waiter->next)
            waiter->next->link = waiter->link;
        waiter->link = NULL;
        waiter->run = 0;
    }
    pthread_mutex_unlock(&room->lock);
}

void waiting_notify(void *user, StoreEvent event, int64_t run)
{
    WaitingRoom *room = user;

    if (event == STORE_WORK_OFFERED)
        return;
    pthread_mutex_lock(&room->lock);
    for (Waiter *waiter = room->waiters; waiter; waiter = waiter->next) {
        if (waiter->run != run || (event == STORE_RUN_PROGRESSED && !waiter->wants_progress))
            continue;
        if (waiter->parked)
            wake(waiter);
        else
            waiter->missed_notice = true;
    }
    pthread_mutex_unlock(&room->lock);
}
