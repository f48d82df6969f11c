/* What a Store is made of. Nothing outside storage/ includes this. */
#ifndef STORAGE_INTERNAL_H
#define STORAGE_INTERNAL_H

#include "storage/board.h"
#include "storage/driver.h"
#include "storage/holds.h"
#include "storage/lane.h"
#include "storage/sweeper.h"

struct Store {
    const Driver *driver;
    void *database;
    Lane reading, writing;
    Board board;
    Sweeper sweeper;
    Holds holds;
    StoreLimits limits;
    atomic_int workers;
    _Atomic uint64_t evictions;
};

#endif
