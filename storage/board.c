/* Listeners are called under the board's lock, so none is called after board_unlisten has returned. */
#include "storage/board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    REPORT_INTERVAL = 100 /* milliseconds */
};

void board_init(Board *board)
{
    *board = (Board){0};
    pthread_mutex_init(&board->lock, NULL);
}

void board_destroy(Board *board)
{
    pthread_mutex_destroy(&board->lock);
}

void board_listen(Board *board, StoreListener *listener)
{
    pthread_mutex_lock(&board->lock);
    listener->next = board->listeners;
    board->listeners = listener;
    pthread_mutex_unlock(&board->lock);
}

void board_unlisten(Board *board, StoreListener *listener)
{
    pthread_mutex_lock(&board->lock);
    StoreListener **link = &board->listeners;
    while (*link && *link != listener)
        link = &(*link)->next;
    if (*link)
        *link = listener->next;
    pthread_mutex_unlock(&board->lock);
}

void board_notify(Board *board, StoreEvent event, int64_t run)
{
    pthread_mutex_lock(&board->lock);
    for (StoreListener *listener = board->listeners; listener; listener = listener->next)
        listener->notify(listener->user, event, run);
    pthread_mutex_unlock(&board->lock);
}

void board_add(Board *board, Attempt *attempt)
{
    pthread_mutex_lock(&board->lock);
    attempt->next = board->attempts;
    board->attempts = attempt;
    pthread_mutex_unlock(&board->lock);
}

void board_remove(Board *board, Attempt *attempt)
{
    pthread_mutex_lock(&board->lock);
    Attempt **link = &board->attempts;
    while (*link && *link != attempt)
        link = &(*link)->next;
    if (*link)
        *link = attempt->next;
    pthread_mutex_unlock(&board->lock);
    free(attempt->error);
}

void board_revoke(Board *board, int64_t blob)
{
    pthread_mutex_lock(&board->lock);
    for (Attempt *attempt = board->attempts; attempt; attempt = attempt->next)
        if (attempt->blob == blob)
            attempt->revoked = true;
    pthread_mutex_unlock(&board->lock);
}

void board_report(Board *board, Attempt *attempt, const char *stage, double progress)
{
    struct timespec clock;

    clock_gettime(CLOCK_MONOTONIC, &clock);
    int64_t now = (int64_t)clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
    if (now - attempt->reported_at < REPORT_INTERVAL && strcmp(stage, attempt->stage) == 0)
        return;
    attempt->reported_at = now;

    pthread_mutex_lock(&board->lock);
    snprintf(attempt->stage, sizeof attempt->stage, "%s", stage);
    if (progress > attempt->progress)
        attempt->progress = progress;
    pthread_mutex_unlock(&board->lock);
    board_notify(board, STORE_RUN_PROGRESSED, attempt->run);
}

void board_fail(Board *board, Attempt *attempt, const char *error)
{
    pthread_mutex_lock(&board->lock);
    if (!attempt->error)
        attempt->error = strdup(error);
    pthread_mutex_unlock(&board->lock);
    board_notify(board, STORE_RUN_CHANGED, attempt->run);
}

void board_describe(Board *board, StoreJob *job)
{
    pthread_mutex_lock(&board->lock);
    for (const Attempt *attempt = board->attempts; attempt; attempt = attempt->next) {
        if (attempt->run != job->run || attempt->revoked)
            continue;
        job->error = attempt->error ? strdup(attempt->error) : NULL;
        job->progress = attempt->progress;
        if (job->error)
            job->state = STORE_STATE_FAILED;
        else
            memcpy(job->stage, attempt->stage, sizeof job->stage);
        break;
    }
    pthread_mutex_unlock(&board->lock);
}
