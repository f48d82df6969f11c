/* Opens and closes the store. */
#include "storage/store.h"

#include <stdlib.h>
#include <string.h>

#include "storage/cache/sweeper.h"
#include "storage/core/failure.h"
#include "storage/core/internal.h"
#include "storage/queue/leases.h"
#include "storage/queue/runs.h"

static bool connect_driver(Store *store, const char *location)
{
    bool postgres = strncmp(location, "postgres://", 11) == 0 || strncmp(location, "postgresql://", 13) == 0;

    if (!postgres && strstr(location, "://")) {
        failure_set("it must be the path of an SQLite file, or a URL that starts with postgres://");
        return false;
    }
    store->driver = postgres ? &postgres_driver : &sqlite_driver;
    store->database = store->driver->open(location, &store->board);
    return store->database != NULL;
}

/* A lone process knows that whatever was running has died. Among several, only a lease can tell. */
static bool start_threads(Store *store)
{
    bool shared = store->driver->lease;

    return (shared ? routine_start(&store->tender) : runs_recover(store) == STORE_OK)
        && lane_start(&store->reading, LANE_MAX_THREADS) && lane_start(&store->writing, shared ? LANE_MAX_THREADS : 1)
        && routine_start(&store->sweeper);
}

Store *store_open(const char *location, StoreLimits limits)
{
    Store *store = calloc(1, sizeof *store);

    if (!store) {
        store_out_of_memory();
        return NULL;
    }
    store->limits = limits;
    pthread_mutex_init(&store->holds.lock, NULL);
    pthread_mutex_init(&store->shelf.lock, NULL);
    board_init(&store->board);
    lane_init(&store->reading);
    lane_init(&store->writing);
    sql_draw_id(store->node);
    backlog_init(&store->backlog);
    routine_init(&store->sweeper, store, sweep, SWEEP_INTERVAL);
    routine_init(&store->tender, store, leases_tend, RENEWAL_INTERVAL);
    if (connect_driver(store, location) && start_threads(store))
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
    routine_stop(&store->sweeper);
    routine_stop(&store->tender);
    if (store->database)
        store->driver->close(store->database);
    routine_destroy(&store->sweeper);
    backlog_destroy(&store->backlog);
    routine_destroy(&store->tender);
    pthread_mutex_destroy(&store->holds.lock);
    shelf_clear(&store->shelf);
    pthread_mutex_destroy(&store->shelf.lock);
    board_destroy(&store->board);
    free(store->skills);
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
