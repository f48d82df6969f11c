/* What is known of runs in flight but never written down: how far each has come, and who wants to hear. */
#ifndef STORAGE_BOARD_H
#define STORAGE_BOARD_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/store.h"

typedef struct Attempt {
    int64_t run, blob;
    atomic_bool revoked;
    char stage[STORE_NAME_SIZE]; /* written under the board's lock, by the attempt's worker alone */
    double progress;             /* likewise */
    char *error;                 /* likewise: a failure that the database could not take */
    int64_t reported_at;         /* milliseconds on the monotonic clock; the worker's own */
    struct Attempt *next;
} Attempt;

typedef struct Board {
    pthread_mutex_t lock;
    StoreListener *listeners;
    Attempt *attempts;
} Board;

void board_init(Board *board);
void board_destroy(Board *board);

void board_listen(Board *board, StoreListener *listener);
void board_unlisten(Board *board, StoreListener *listener);
void board_notify(Board *board, StoreEvent event, int64_t run);

void board_add(Board *board, Attempt *attempt);
void board_remove(Board *board, Attempt *attempt);

/* Tells the attempt that writes this blob, if there is one, to stop. */
void board_revoke(Board *board, int64_t blob);

/* Records progress and passes it on: at once for a new stage, else ten times a second. */
void board_report(Board *board, Attempt *attempt, const char *stage, double progress);

/* Makes the attempt's jobs read as failed. */
void board_fail(Board *board, Attempt *attempt, const char *error);

/* Fills in a running job's stage and progress, or its failure. */
void board_describe(Board *board, StoreJob *job);

#endif
