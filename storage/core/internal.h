/* What a Store is made of. Nothing outside storage/ includes this. */
#ifndef STORAGE_CORE_INTERNAL_H
#define STORAGE_CORE_INTERNAL_H

#include "storage/cache/memory_cache.h"
#include "storage/cache/read_references.h"
#include "storage/cache/sweep_backlog.h"
#include "storage/core/driver.h"
#include "storage/core/periodic_task.h"
#include "storage/core/thread_pool.h"
#include "storage/queue/run_registry.h"

struct Store {
    const Driver *driver;
    void *database;
    Lane reading, writing;
    Board board;
    Routine sweeper, tender; /* the second renews leases, if the driver has them */
    Backlog backlog;
    Holds holds;
    Shelf shelf;
    StoreLimits limits;
    char node[STORE_ID_SIZE];
    char *_Atomic skills;
    int rounds_in_touch; /* the tender's */
    atomic_uint workers;
    _Atomic uint64_t evictions;
};

#endif
