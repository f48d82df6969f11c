/* The sweeper's chores that keep the database within its limits. Each returns when it has nothing more to do for now.
 */
#ifndef STORAGE_UPKEEP_H
#define STORAGE_UPKEEP_H

#include "storage/store.h"

/* Removes the least recently used worlds until the cache fits. */
void upkeep_evict(Store *store);

/* Removes the jobs, runs and batches that ended longer ago than their lifetime. */
void upkeep_expire(Store *store);

#endif
