/* The thread that does the upkeep, and removes the chunks of dead blobs: those of deleted worlds, and of attempts that
 * did not succeed. */
#ifndef STORAGE_SWEEPER_H
#define STORAGE_SWEEPER_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/store.h"

typedef struct Sweeper {
    Store *store;
    pthread_t thread;
    bool started;
    atomic_bool closing;
    pthread_mutex_t lock; /* guards `due` */
    pthread_cond_t woken;
    bool due;
} Sweeper;

void sweeper_init(Sweeper *sweeper, Store *store);
bool sweeper_start(Sweeper *sweeper);
void sweeper_wake(Sweeper *sweeper);
void sweeper_destroy(Sweeper *sweeper);

#endif
