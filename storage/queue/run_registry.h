/* What is known of runs in flight but never written down: how far each has come, and who wants to hear. */
#ifndef STORAGE_QUEUE_RUN_REGISTRY_H
#define STORAGE_QUEUE_RUN_REGISTRY_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/jobs.h"

enum {
    NEWS_SOME_RUN = -1, /* as a queued run: there may be work, of no run in particular */
    BOARD_HEARD = 4096,
};

/* What a transaction changed; 0 for nothing. */
typedef struct News {
    int64_t queued_run, changed_run;
    int64_t lost_blob; /* the claim that writes this blob no longer stands */
    bool deleted;      /* some world */
} News;

typedef struct Report {
    int64_t run;
    double progress;
    char stage[STORE_NAME_SIZE];
} Report;

/* Others read it under the board's lock, and only its own worker writes it, but for `revoked` and `fresh`. */
typedef struct Attempt {
    Report report;
    int64_t blob;
    uint64_t memory;
    bool alone; /* it must have the process to itself */
    atomic_bool revoked;
    bool fresh;          /* other nodes have yet to hear this report */
    char *error;         /* a failure that the database could not take */
    int64_t reported_at; /* milliseconds on the monotonic clock */
    struct Attempt *next;
} Attempt;

typedef struct Board {
    pthread_mutex_t lock;
    StoreListener *listeners;
    Attempt *attempts;
    _Atomic uint64_t deletions; /* of worlds, as far as it has heard */
    Report heard[BOARD_HEARD];  /* from other nodes, by the run's low bits */
} Board;

void board_init(Board *board);
void board_destroy(Board *board);

void board_listen(Board *board, StoreListener *listener);
void board_unlisten(Board *board, StoreListener *listener);
void board_notify(Board *board, StoreEvent event, int64_t run);
void board_announce(Board *board, const News *news);

/* Adds the attempt if it fits beside the others, or there are none. `budget` is bytes, or 0 for any. */
bool board_admit(Board *board, Attempt *attempt, uint64_t budget);
void board_set_blob(Board *board, Attempt *attempt, int64_t blob);
void board_remove(Board *board, Attempt *attempt);
void board_visit_blobs(Board *board, void (*visit)(void *user, int64_t blob), void *user);

/* Tells the attempt that writes this blob, if there is one, to stop. */
void board_revoke(Board *board, int64_t blob);

/* Records progress and passes it on: at once for a new stage, else ten times a second. */
void board_report(Board *board, Attempt *attempt, const char *stage, double progress);

/* Shows the reports that are new since the last call, for other nodes to hear. */
void board_take_reports(Board *board, void (*visit)(void *user, const Report *report), void *user);
void board_hear(Board *board, const Report *report);

/* Makes the attempt's jobs read as failed. */
void board_fail(Board *board, Attempt *attempt, const char *error);

/* Fills in a running job's stage and progress, or its failure. */
void board_describe(Board *board, StoreJob *job);

#endif
