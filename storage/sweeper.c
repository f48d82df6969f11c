/* A reader holds a world before it looks up a file, and the sweeper checks for holds after it has seen the blob dead.
 * So either the reader finds no file, or the sweeper finds the hold and comes back later. Chunks go a few at a time,
 * so that deleting a large world never keeps other writers waiting. */
#include "storage/sweeper.h"

#include <time.h>

#include "storage/failure.h"
#include "storage/internal.h"
#include "storage/sql.h"
#include "storage/upkeep.h"

enum {
    CHUNKS_AT_ONCE = 16,
    INTERVAL = 1, /* seconds between sweeps, unless it is woken */
};

/* Moves `*blob` on to the next dead one. */
static StoreStatus find_dead(Store *store, int64_t *blob, char world[STORE_ID_SIZE])
{
    Sql sql = sql_begin(store, STORE_READING);

    if (sql_require(&sql, "SELECT id, world FROM blobs WHERE state = 'dead' AND id > $1 ORDER BY id LIMIT 1",
                    INTEGER(*blob))) {
        *blob = sql_integer(&sql, 0);
        sql_copy_text(&sql, 1, world, STORE_ID_SIZE);
    }
    return sql_end(&sql);
}

static void remove_blob(Sweeper *sweeper, int64_t blob)
{
    bool more = true;

    while (more && !sweeper->closing) {
        Sql sql = sql_begin(sweeper->store, STORE_WRITING);
        sql_query(
            &sql,
            "DELETE FROM chunks WHERE blob = $1 AND number IN (SELECT number FROM chunks WHERE blob = $1 LIMIT $2)",
            INTEGER(blob), INTEGER(CHUNKS_AT_ONCE));
        more = sql_query(&sql, "SELECT 1 FROM chunks WHERE blob = $1 LIMIT 1", INTEGER(blob));
        if (!more)
            sql_query(&sql, "DELETE FROM blobs WHERE id = $1", INTEGER(blob));
        if (sql_end(&sql) != STORE_OK)
            return;
    }
}

static void sweep(Sweeper *sweeper)
{
    Store *store = sweeper->store;
    char world[STORE_ID_SIZE];

    upkeep_evict(store);
    upkeep_expire(store);
    for (int64_t blob = 0; !sweeper->closing && find_dead(store, &blob, world) == STORE_OK;)
        if (!holds_include(&store->holds, world))
            remove_blob(sweeper, blob);
    while (!sweeper->closing && store->driver->shrink(store->database))
        continue;
}

static void rest(Sweeper *sweeper)
{
    struct timespec next;

    clock_gettime(CLOCK_MONOTONIC, &next);
    next.tv_sec += INTERVAL;
    pthread_mutex_lock(&sweeper->lock);
    while (!sweeper->due && pthread_cond_clockwait(&sweeper->woken, &sweeper->lock, CLOCK_MONOTONIC, &next) == 0)
        continue;
    sweeper->due = false;
    pthread_mutex_unlock(&sweeper->lock);
}

static void *keep_sweeping(void *argument)
{
    Sweeper *sweeper = argument;

    while (!sweeper->closing) {
        sweep(sweeper);
        rest(sweeper);
    }
    return NULL;
}

void sweeper_init(Sweeper *sweeper, Store *store)
{
    *sweeper = (Sweeper){.store = store};
    pthread_mutex_init(&sweeper->lock, NULL);
    pthread_cond_init(&sweeper->woken, NULL);
}

bool sweeper_start(Sweeper *sweeper)
{
    sweeper->started = pthread_create(&sweeper->thread, NULL, keep_sweeping, sweeper) == 0;
    if (!sweeper->started)
        failure_set("could not start a thread");
    return sweeper->started;
}

void sweeper_wake(Sweeper *sweeper)
{
    pthread_mutex_lock(&sweeper->lock);
    sweeper->due = true;
    pthread_cond_signal(&sweeper->woken);
    pthread_mutex_unlock(&sweeper->lock);
}

void sweeper_destroy(Sweeper *sweeper)
{
    sweeper->closing = true;
    sweeper_wake(sweeper);
    if (sweeper->started)
        pthread_join(sweeper->thread, NULL);
    pthread_cond_destroy(&sweeper->woken);
    pthread_mutex_destroy(&sweeper->lock);
}
