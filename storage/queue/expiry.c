/* Expiry: forgets the jobs, runs and batches that ended longer ago than the job lifetime. */
#include "storage/cache/sweeper.h"
#include "storage/core/internal.h"

enum {
    ROWS_AT_ONCE = 1000
};

/* A batch is kept while any of its jobs is unfinished. */
#define OLD_BATCHES                                                                                                    \
    "FROM batches WHERE closed_at < $1"                                                                                \
    " AND NOT EXISTS (SELECT 1 FROM jobs WHERE batch = batches.sequence AND finished_at IS NULL)"

static bool has_expired_rows(Store *store)
{
    Sql sql = sql_begin(store, STORE_READING);
    bool found =
        sql_query(&sql,
                  "SELECT 1 FROM jobs WHERE finished_at < $1 UNION ALL SELECT 1 FROM runs WHERE finished_at < $1"
                  " UNION ALL SELECT 1 " OLD_BATCHES " LIMIT 1",
                  INTEGER(sql.now - store->limits.job_lifetime));

    return sql_end(&sql) == STORE_OK && found;
}

static bool expire_batch(Sql *sql, int64_t cutoff)
{
    if (!sql_query(sql, "SELECT sequence " OLD_BATCHES " LIMIT 1", INTEGER(cutoff)))
        return false;

    int64_t batch = sql_integer(sql, 0);
    sql_query(sql, "DELETE FROM batches WHERE sequence = $1", INTEGER(batch));
    sql_query(sql, "DELETE FROM recipes WHERE batch = $1", INTEGER(batch));
    sql_query(sql, "DELETE FROM failures WHERE batch = $1", INTEGER(batch));
    return true;
}

/* Jobs are deleted before runs. A run never ends before its jobs, so no job is left without its run. */
static bool expire_some(Store *store)
{
    Sql sql = sql_begin(store, STORE_WRITING);
    int64_t cutoff = sql.now - store->limits.job_lifetime;

    sql_lock(&sql, "expiry");
    bool found =
        sql_query(&sql,
                  "DELETE FROM jobs WHERE sequence IN (SELECT sequence FROM jobs WHERE finished_at < $1 LIMIT $2) "
                  "RETURNING 1",
                  INTEGER(cutoff), INTEGER(ROWS_AT_ONCE))
        || sql_query(&sql,
                     "DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE finished_at < $1 LIMIT $2) RETURNING 1",
                     INTEGER(cutoff), INTEGER(ROWS_AT_ONCE))
        || expire_batch(&sql, cutoff);
    return sql_end(&sql) == STORE_OK && found;
}

void expire_jobs(Store *store)
{
    while (store->limits.job_lifetime && !store->sweeper.closing && has_expired_rows(store) && expire_some(store))
        continue;
}
