#include "storage/upkeep.h"

#include "storage/internal.h"
#include "storage/runs.h"

enum {
    ROWS_AT_ONCE = 1000
};

static void record_uses(Store *store)
{
    const Use *uses = holds_take_uses(&store->holds);

    if (!uses)
        return;

    /* If this fails, the order of eviction is a little off, and no more. */
    Sql sql = sql_begin(store, STORE_WRITING);
    for (const Use *use = uses; use < uses + MAX_USES; use++)
        if (use->at)
            sql_query(&sql, "UPDATE worlds SET used_at = $2 WHERE id = $1 AND used_at < $2", TEXT(use->world),
                      INTEGER(use->at));
    sql_end(&sql);
}

static bool is_overfull(Sql *sql)
{
    return sql_query(sql, "SELECT 1 FROM totals WHERE bytes > $1", INTEGER(sql->store->limits.cache_size));
}

/* The latest world stays, however large, so that whoever ordered it can fetch it. */
static bool evict_one(Store *store)
{
    Sql sql = sql_begin(store, STORE_WRITING);
    char world[STORE_ID_SIZE];
    bool found =
        is_overfull(&sql)
        && sql_query(&sql, "SELECT id FROM worlds WHERE pinned = 0 AND sequence < (SELECT max(sequence) FROM worlds)"
                           " AND NOT EXISTS (SELECT 1 FROM runs WHERE world = worlds.id AND finished_at IS NULL)"
                           " ORDER BY used_at");

    for (; found; found = sql_next(&sql)) {
        sql_copy_text(&sql, 0, world, sizeof world);
        if (!holds_include(&store->holds, world))
            break;
    }
    if (found)
        world_delete(&sql, world);
    return sql_end(&sql) == STORE_OK && found;
}

void upkeep_evict(Store *store)
{
    record_uses(store);

    Sql sql = sql_begin(store, STORE_READING);
    bool overfull = store->limits.cache_size && is_overfull(&sql);
    sql_end(&sql);
    while (overfull && !store->sweeper.closing && evict_one(store))
        store->evictions++;
}

static bool has_expired_rows(Store *store)
{
    Sql sql = sql_begin(store, STORE_READING);
    bool found =
        sql_query(&sql, "SELECT 1 FROM jobs WHERE finished_at < $1 UNION ALL SELECT 1 FROM runs WHERE finished_at < $1",
                  INTEGER(sql.now - store->limits.job_lifetime));

    return sql_end(&sql) == STORE_OK && found;
}

/* A run ends no earlier than its jobs, so it goes after them. */
void upkeep_expire(Store *store)
{
    while (store->limits.job_lifetime && !store->sweeper.closing && has_expired_rows(store)) {
        Sql sql = sql_begin(store, STORE_WRITING);
        int64_t horizon = sql.now - store->limits.job_lifetime;

        if (!sql_query(&sql,
                       "DELETE FROM jobs WHERE sequence IN (SELECT sequence FROM jobs WHERE finished_at < $1 LIMIT $2) "
                       "RETURNING 1",
                       INTEGER(horizon), INTEGER(ROWS_AT_ONCE)))
            sql_query(&sql, "DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE finished_at < $1 LIMIT $2)",
                      INTEGER(horizon), INTEGER(ROWS_AT_ONCE));
        if (sql_end(&sql) != STORE_OK)
            return;
    }
}
