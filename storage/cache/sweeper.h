/* The chore that does the upkeep, and removes the chunks of dead blobs: those of deleted worlds, and of attempts that
 * did not succeed. */
#ifndef STORAGE_CACHE_SWEEPER_H
#define STORAGE_CACHE_SWEEPER_H

#include "storage/core/sql.h"

enum {
    SWEEP_INTERVAL = 1 /* seconds */
};

void sweep(Store *store);

/* Removes a few of the least recently used worlds, if the cache is too large. Returns whether there may be more to do.
 */
bool evict_worlds(Store *store);

/* Removes the jobs, runs and batches that ended longer ago than their lifetime. */
void expire_jobs(Store *store);

/* Removes a world's rows, and leaves its chunks to the sweeper. */
void world_delete(Sql *sql, const char *id, bool even_pinned);

#endif
