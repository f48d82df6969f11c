/* The chore that does the upkeep, and removes the chunks of dead blobs: those of deleted worlds, and of attempts that
 * did not succeed. */
#ifndef STORAGE_CACHE_SWEEPER_H
#define STORAGE_CACHE_SWEEPER_H

#include "storage/store.h"

enum {
    SWEEP_INTERVAL = 1 /* seconds */
};

void sweep(Store *store);

#endif
