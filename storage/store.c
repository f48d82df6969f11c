/* Opens and closes the store. */
#include "storage/store.h"

#include <stdlib.h>
#include <string.h>

#include "storage/failure.h"
#include "storage/internal.h"
#include "storage/runs.h"

static bool connect_driver(Store *store, const char *location)
{
    if (strstr(location, "://")) {
        failure_set("it must be the path of an SQLite file, not a URL");
        return false;
    }
    store->driver = &sqlite_driver;
    store->database = store->driver->open(location);
    return store->database != NULL;
}

Store *store_open(const char *location, StoreLimits limits)
{
    Store *store = calloc(1, sizeof *store);

    if (!store) {
        failure_no_memory();
        return NULL;
    }
    store->limits = limits;
    pthread_mutex_init(&store->holds.lock, NULL);
    board_init(&store->board);
    lane_init(&store->reading);
    lane_init(&store->writing);
    sweeper_init(&store->sweeper, store);
    if (connect_driver(store, location) && runs_recover(store) == STORE_OK
        && lane_start(&store->reading, LANE_MAX_THREADS) && lane_start(&store->writing, 1)
        && sweeper_start(&store->sweeper))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store)
{
    if (!store)
        return;
    lane_destroy(&store->reading);
    lane_destroy(&store->writing);
    sweeper_destroy(&store->sweeper);
    pthread_mutex_destroy(&store->holds.lock);
    board_destroy(&store->board);
    if (store->database)
        store->driver->close(store->database);
    free(store);
}

StoreStatus store_check(Store *store)
{
    Sql sql = sql_begin(store, STORE_READING);

    sql_query(&sql, "SELECT 1 FROM runs LIMIT 1");
    return sql_end(&sql);
}

const StoreLimits *store_limits(const Store *store)
{
    return &store->limits;
}

StoreStatus store_count(Store *store, StoreTotals *totals)
{
    Sql sql = sql_begin(store, STORE_READING);

    sql_require(&sql, "SELECT jobs, (SELECT count(*) FROM jobs WHERE state = 'running'), worlds, bytes FROM totals");
    *totals = (StoreTotals){(uint64_t)(sql_integer(&sql, 0) - sql_integer(&sql, 1)), (uint64_t)sql_integer(&sql, 1),
                            (uint64_t)sql_integer(&sql, 2), (uint64_t)sql_integer(&sql, 3), store->evictions};
    return sql_end(&sql);
}

void store_defer(Store *store, StoreLane lane, StoreTask *task)
{
    lane_post(lane == STORE_READING ? &store->reading : &store->writing, task);
}

void store_listen(Store *store, StoreListener *listener)
{
    board_listen(&store->board, listener);
}

void store_unlisten(Store *store, StoreListener *listener)
{
    board_unlisten(&store->board, listener);
}

void store_add_workers(Store *store, int count)
{
    store->workers += count;
}

bool store_has_workers(const Store *store)
{
    return store->workers > 0;
}
