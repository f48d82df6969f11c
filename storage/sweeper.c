/* A reader holds a world before it looks up a file, and the sweeper checks for holds after it has seen the blob dead.
 * So either the reader finds no file, or the sweeper finds the hold and comes back later. A hold on another node
 * shows as a lease on the blob. Chunks go a few at a time, so that deleting a large world never keeps other writers
 * waiting. */
#include "storage/sweeper.h"

#include "storage/internal.h"
#include "storage/sql.h"
#include "storage/upkeep.h"

enum {
    CHUNKS_AT_ONCE = 16
};

/* Moves `*blob` on to the next dead one. */
static StoreStatus find_dead(Store *store, int64_t *blob, char world[STORE_ID_SIZE])
{
    Sql sql = sql_begin(store, STORE_READING);

    if (sql_require(
            &sql,
            "SELECT id, world FROM blobs WHERE state = 'dead' AND id > $1 AND leased_until <= $2 ORDER BY id LIMIT 1",
            INTEGER(*blob), INTEGER(sql.now))) {
        *blob = sql_integer(&sql, 0);
        sql_copy_text(&sql, 1, world, STORE_ID_SIZE);
    }
    return sql_end(&sql);
}

static void remove_blob(Store *store, int64_t blob)
{
    bool more = true;

    while (more && !store->sweeper.closing) {
        Sql sql = sql_begin(store, STORE_WRITING);
        sql_require(&sql, "SELECT 1 FROM blobs WHERE id = $1 AND leased_until <= $2 FOR UPDATE SKIP LOCKED",
                    INTEGER(blob), INTEGER(sql.now));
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

void sweep(Store *store)
{
    char world[STORE_ID_SIZE];

    upkeep_evict(store);
    upkeep_expire(store);
    for (int64_t blob = 0; !store->sweeper.closing && find_dead(store, &blob, world) == STORE_OK;)
        if (!holds_include(&store->holds, world))
            remove_blob(store, blob);
    while (!store->sweeper.closing && store->driver->shrink && store->driver->shrink(store->database))
        continue;
}
