/* What a Store is made of. Nothing outside storage/ includes this. */
#ifndef STORAGE_INTERNAL_H
#define STORAGE_INTERNAL_H

#include "storage/backlog.h"
#include "storage/board.h"
#include "storage/driver.h"
#include "storage/holds.h"
#include "storage/lane.h"
#include "storage/routine.h"
#include "storage/shelf.h"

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
