/* Eviction: keeps the cache within its size limit by deleting the least recently used worlds. */
#include "storage/cache/sweeper.h"

#include <string.h>

#include "storage/core/internal.h"

enum {
    WORLDS_AT_ONCE = 16,
    KEPT_FILES_WITH_OPTIONS = 8, /* of one world, while the cache is over its limit */
};

/* Writes to the database the times at which worlds were last read. */
static void record_uses(Store *store)
{
    const WorldUse *uses = read_refs_take_uses(&store->read_refs);

    if (!uses)
        return;

    /* If this transaction fails, the only harm is a slightly wrong order of eviction. */
    Sql sql = sql_begin(store, STORE_WRITING);
    int64_t skew = store->driver->lease ? sql.now - sql_clock() : 0;
    for (const WorldUse *use = uses; use < uses + MAX_USES; use++)
        if (use->at
            && sql_query(&sql, "SELECT 1 FROM worlds WHERE id = $1 AND used_at < $2 FOR UPDATE SKIP LOCKED",
                         TEXT(use->world), INTEGER(use->at + skew)))
            sql_query(&sql, "UPDATE worlds SET used_at = $2 WHERE id = $1", TEXT(use->world), INTEGER(use->at + skew));
    sql_end(&sql);
}

/* Returns the cache's size minus its limit, in bytes. */
static int64_t find_excess(Sql *sql)
{
    sql_require(sql, "SELECT bytes - $1 FROM totals", INTEGER(sql->store->limits.cache_size));
    return sql_integer(sql, 0);
}

/* The newest world is never evicted, however large it is, so that the client that requested it can download it. A world
 * that was used within the length of a lease also stays, because another node may be reading it. */
static bool find_least_used(Sql *sql, int64_t skipped, char world[STORE_ID_SIZE])
{
    int64_t lease = sql->store->driver->lease;
    bool found = sql_query(sql,
                           "SELECT id FROM worlds WHERE pinned = 0 AND used_at < $2"
                           " AND sequence < (SELECT max(sequence) FROM worlds)"
                           " AND NOT EXISTS (SELECT 1 FROM runs WHERE world = worlds.id AND finished_at IS NULL)"
                           " ORDER BY used_at LIMIT 1 OFFSET $1",
                           INTEGER(skipped), INTEGER(lease ? sql->now - lease : INT64_MAX));

    if (found)
        sql_copy_text(sql, 0, world, STORE_ID_SIZE);
    return found;
}

/* `*skipped` counts the worlds that were passed over because they have read references. */
static bool evict_one(Sql *sql, int64_t *skipped, int64_t *excess)
{
    char world[STORE_ID_SIZE], again[STORE_ID_SIZE];
    bool found = find_least_used(sql, *skipped, world);

    while (found && read_refs_include(&sql->store->read_refs, world))
        found = find_least_used(sql, ++*skipped, world);
    if (!found)
        return false;

    /* Check again under the lock, because a request for the world may have arrived in the meantime. */
    sql_lock(sql, world);
    if (!find_least_used(sql, *skipped, again) || strcmp(again, world) != 0)
        return false;
    sql_query(sql, "SELECT CAST(sum(stored_size) AS bigint) FROM files WHERE world = $1", TEXT(world));
    *excess -= sql_integer(sql, 0);
    world_delete(sql, world, false);
    return sql->status == STORE_OK;
}

/* Evicts several worlds in one transaction, so that one node can keep up with all the others. Returns true if there may
 * be more to do. */
static bool evict_some(Store *store)
{
    Sql sql = sql_begin(store, STORE_WRITING);
    int64_t skipped = 0;
    unsigned count = 0;

    sql_lock(&sql, MULTI_WORLD_LOCK);
    for (int64_t excess = find_excess(&sql);
         excess > 0 && count < WORLDS_AT_ONCE && evict_one(&sql, &skipped, &excess);)
        count++;
    if (sql_end(&sql) != STORE_OK)
        return false;
    store->evictions += count;
    return count == WORLDS_AT_ONCE;
}

bool evict_worlds(Store *store)
{
    record_uses(store);

    Sql sql = sql_begin(store, STORE_READING);
    bool overfull = store->limits.cache_size && find_excess(&sql) > 0;
    return sql_end(&sql) == STORE_OK && overfull && evict_some(store);
}

/* Each derived file has a blob of its own, and blobs are numbered in the order in which their runs started. SQLite
 * allows OFFSET only after a LIMIT. */
#define OLDER_FILES_WITH_OPTIONS                                                                                       \
    "SELECT blob FROM files WHERE world = $1 AND name LIKE '%{%' ORDER BY blob DESC LIMIT 1000000 OFFSET $2"

void evict_files_with_options(Sql *sql, const char *world, uint64_t added_bytes)
{
    if (!sql->store->limits.cache_size || find_excess(sql) + (int64_t)added_bytes <= 0)
        return;
    sql_query(sql, "UPDATE blobs SET state = 'dead', leased_until = $3 WHERE id IN (" OLDER_FILES_WITH_OPTIONS ")",
              TEXT(world), INTEGER(KEPT_FILES_WITH_OPTIONS - 1), INTEGER(sql_lease(sql)));
    if (sql_query(sql, "DELETE FROM files WHERE world = $1 AND blob IN (" OLDER_FILES_WITH_OPTIONS ") RETURNING 1",
                  TEXT(world), INTEGER(KEPT_FILES_WITH_OPTIONS - 1)))
        sql->needs_sweeping = sql->changes.deleted = true;
}
