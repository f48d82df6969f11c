/* The chore that does the upkeep, and removes the chunks of dead blobs: those of deleted worlds, and of attempts that
 * did not succeed. */
#ifndef STORAGE_SWEEPER_H
#define STORAGE_SWEEPER_H

#include "storage/store.h"

enum {
    SWEEP_INTERVAL = 1, /* seconds */
    SWEEP_LAG = 256,    /* chunks that may be written while the sweeper has not caught up */
};

void sweep(Store *store);

/* Many workers can write faster than one sweeper removes. So each reports the chunks that it has written and, past
 * SWEEP_LAG, removes up to twice as many itself. */
void sweeper_help(Store *store, int64_t chunks);

#endif
