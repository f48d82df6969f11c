/* The sweeper's chores that keep the database within its limits. */
#ifndef STORAGE_CACHE_EVICTION_H
#define STORAGE_CACHE_EVICTION_H

#include "storage/core/sql.h"

/* Removes a few of the least recently used worlds, if the cache is too large. Returns whether there may be more to do.
 */
bool upkeep_evict(Store *store);

/* Removes the jobs, runs and batches that ended longer ago than their lifetime. */
void upkeep_expire(Store *store);

/* Removes a world's rows, and leaves its chunks to the sweeper. */
void world_delete(Sql *sql, const char *id, bool even_pinned);

#endif
