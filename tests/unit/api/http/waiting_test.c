#include "api/http/waiting.h"

#include <semaphore.h>

#include "api/common/clock.h"
#include "tests/unit/unit.h"

static void post(void *semaphore)
{
    sem_post(semaphore);
}

static bool was_woken(sem_t *wakes)
{
    return sem_trywait(wakes) == 0;
}

TEST(no_notice_is_lost_between_looking_and_parking)
{
    WaitingRoom room;
    sem_t wakes;
    Waiter waiter = {.wake = post, .user = &wakes};

    sem_init(&wakes, 0, 0);
    ck_assert(waiting_open(&room));
    waiting_park(&room, &waiter, 7, INT64_MAX);
    ck_assert(was_woken(&wakes)); /* it was not yet listed when it first looked */

    waiting_notify(&room, STORE_RUN_CHANGED, 7);
    ck_assert(!was_woken(&wakes));
    waiting_park(&room, &waiter, 7, INT64_MAX);
    ck_assert(was_woken(&wakes));

    waiting_park(&room, &waiter, 7, INT64_MAX);
    waiting_notify(&room, STORE_RUN_CHANGED, 8);
    waiting_notify(&room, STORE_RUN_PROGRESSED, 7);
    ck_assert(!was_woken(&wakes));
    waiting_notify(&room, STORE_RUN_CHANGED, 7);
    ck_assert(was_woken(&wakes));

    waiting_park(&room, &waiter, 7, INT64_MAX);
    waiting_leave(&room, &waiter);
    waiting_close(&room);
    ck_assert(!was_woken(&wakes));
    waiting_destroy(&room);
}

TEST(a_deadline_wakes_its_own_waiter_and_closing_wakes_the_rest)
{
    WaitingRoom room;
    sem_t soon, never;
    Waiter hurried = {.wake = post, .user = &soon}, patient = {.wake = post, .user = &never};

    sem_init(&soon, 0, 0);
    sem_init(&never, 0, 0);
    ck_assert(waiting_open(&room));
    waiting_park(&room, &patient, 0, clock_now() + 3600000);
    waiting_park(&room, &hurried, 0, clock_now() + 1);
    sem_wait(&soon);
    ck_assert(!was_woken(&never));
    waiting_close(&room);
    ck_assert(was_woken(&never));
    waiting_destroy(&room);
}
