/* Listeners are called under the board's lock, so none is called after board_unlisten has returned. */
#include "storage/queue/run_registry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    REPORT_INTERVAL = 100 /* milliseconds */
};

void board_init(Board *board)
{
    memset(board, 0, sizeof *board);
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

static Report *slot_of(Board *board, int64_t run)
{
    return &board->heard[(uint64_t)run % BOARD_HEARD];
}

/* A run that is queued again starts from nothing. */
static void forget_report(Board *board, int64_t run)
{
    pthread_mutex_lock(&board->lock);
    if (slot_of(board, run)->run == run)
        *slot_of(board, run) = (Report){0};
    pthread_mutex_unlock(&board->lock);
}

void board_announce(Board *board, const News *news)
{
    if (news->deleted)
        board->deletions++;
    if (news->lost_blob)
        board_revoke(board, news->lost_blob);
    if (news->queued_run) {
        forget_report(board, news->queued_run);
        board_notify(board, STORE_WORK_OFFERED, 0);
    }
    if (news->changed_run)
        board_notify(board, STORE_RUN_CHANGED, news->changed_run);
}

bool board_admit(Board *board, Attempt *attempt, uint64_t budget)
{
    uint64_t memory = attempt->memory;
    bool alone = attempt->alone;

    pthread_mutex_lock(&board->lock);
    for (const Attempt *other = board->attempts; other; other = other->next) {
        memory += other->memory;
        alone |= other->alone;
    }
    bool fits = !board->attempts || (!alone && (!budget || memory <= budget));
    if (fits) {
        attempt->next = board->attempts;
        board->attempts = attempt;
    }
    pthread_mutex_unlock(&board->lock);
    return fits;
}

void board_set_blob(Board *board, Attempt *attempt, int64_t blob)
{
    pthread_mutex_lock(&board->lock);
    attempt->blob = blob;
    pthread_mutex_unlock(&board->lock);
}

void board_visit_blobs(Board *board, void (*visit)(void *user, int64_t blob), void *user)
{
    pthread_mutex_lock(&board->lock);
    for (const Attempt *attempt = board->attempts; attempt; attempt = attempt->next)
        visit(user, attempt->blob);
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
    if (now - attempt->reported_at < REPORT_INTERVAL && strcmp(stage, attempt->report.stage) == 0)
        return;
    attempt->reported_at = now;

    pthread_mutex_lock(&board->lock);
    snprintf(attempt->report.stage, sizeof attempt->report.stage, "%s", stage);
    if (progress > attempt->report.progress)
        attempt->report.progress = progress;
    attempt->fresh = true;
    pthread_mutex_unlock(&board->lock);
    board_notify(board, STORE_RUN_PROGRESSED, attempt->report.run);
}

void board_fail(Board *board, Attempt *attempt, const char *error)
{
    pthread_mutex_lock(&board->lock);
    if (!attempt->error)
        attempt->error = strdup(error);
    pthread_mutex_unlock(&board->lock);
    board_notify(board, STORE_RUN_CHANGED, attempt->report.run);
}

void board_take_reports(Board *board, void (*visit)(void *user, const Report *report), void *user)
{
    pthread_mutex_lock(&board->lock);
    for (Attempt *attempt = board->attempts; attempt; attempt = attempt->next) {
        if (attempt->fresh && !attempt->revoked)
            visit(user, &attempt->report);
        attempt->fresh = false;
    }
    pthread_mutex_unlock(&board->lock);
}

void board_hear(Board *board, const Report *report)
{
    pthread_mutex_lock(&board->lock);
    *slot_of(board, report->run) = *report;
    pthread_mutex_unlock(&board->lock);
    board_notify(board, STORE_RUN_PROGRESSED, report->run);
}

void board_describe(Board *board, StoreJob *job)
{
    pthread_mutex_lock(&board->lock);
    const Attempt *attempt = board->attempts;
    while (attempt && (attempt->report.run != job->run || attempt->revoked))
        attempt = attempt->next;

    const Report *report = attempt ? &attempt->report : slot_of(board, job->run);
    job->error = attempt && attempt->error ? strdup(attempt->error) : NULL;
    if (report->run == job->run)
        job->progress = report->progress;
    if (job->error)
        job->state = STORE_STATE_FAILED;
    else if (report->run == job->run)
        memcpy(job->stage, report->stage, sizeof job->stage);
    pthread_mutex_unlock(&board->lock);
}
