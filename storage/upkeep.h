/* The sweeper's chores that keep the database within its limits. */
#ifndef STORAGE_UPKEEP_H
#define STORAGE_UPKEEP_H

#include "storage/store.h"

/* Writes down which worlds were used lately. For the sweeper's thread alone. */
void upkeep_record_uses(Store *store);

/* Removes a few of the least recently used worlds, if the cache is too large. Returns whether there may be more to do.
 * `*skipped` counts the worlds that were found held; start it at 0. */
bool upkeep_evict(Store *store, int64_t *skipped);

/* Removes the jobs, runs and batches that ended longer ago than their lifetime. */
void upkeep_expire(Store *store);

#endif
