/* A node leases three things, all by the database's clock: its place among those that have workers, the blobs that
 * its attempts write, and the dead blobs that its downloads still read.
 *
 * A lease decides only when a run is retaken. What keeps a late finisher out is the blob named in the run's row. */
#include "storage/leases.h"

#include <stdlib.h>

#include "storage/internal.h"
#include "storage/runs.h"

enum {
    /* After an outage every lease has lapsed, so the others get this many rounds to renew theirs. */
    ROUNDS_OF_GRACE = 2
};

StoreStatus leases_report_workers(Store *store)
{
    Sql sql = sql_begin(store, STORE_WRITING);

    sql_lock(&sql, "nodes");
    sql_query(&sql, "DELETE FROM nodes WHERE id = $1 OR leased_until < $2", TEXT(store->node), INTEGER(sql.now));
    if (store->workers)
        sql_query(&sql, "INSERT INTO nodes (id, leased_until) VALUES ($1, $2)", TEXT(store->node),
                  INTEGER(sql_lease(&sql)));
    return sql_end(&sql);
}

/* One transaction each, so that this never waits for one row while it holds another. */
static StoreStatus renew(Store *store, int64_t blob, const char *state)
{
    Sql sql = sql_begin(store, STORE_WRITING);

    sql_query(&sql, "SET LOCAL synchronous_commit = off"); /* losing a renewal costs nothing */
    if (sql_query(&sql,
                  "UPDATE blobs SET leased_until = CASE WHEN state = $3 THEN $2 ELSE leased_until END WHERE id = $1"
                  " RETURNING CAST(state = 'dead' AS integer)",
                  INTEGER(blob), INTEGER(sql_lease(&sql)), TEXT(state))
        && sql_integer(&sql, 0))
        board_revoke(&store->board, blob); /* in case the notice was lost */
    return sql_end(&sql);
}

static bool renew_attempts(Store *store)
{
    for (int64_t blob = 0; (blob = board_next_blob(&store->board, blob));)
        if (renew(store, blob, "writing") != STORE_OK)
            return false;
    return true;
}

/* 0 after the last. */
static int64_t next_held_blob(Store *store, int64_t after)
{
    Sql sql = sql_begin(store, STORE_READING);
    bool row =
        sql_query(&sql, "SELECT id, world FROM blobs WHERE state = 'dead' AND id > $1 ORDER BY id", INTEGER(after));

    while (row && !holds_include(&store->holds, sql_text(&sql, 1)))
        row = sql_next(&sql);
    int64_t blob = row ? sql_integer(&sql, 0) : 0;
    sql_end(&sql);
    return blob;
}

/* Eviction spares a world that was used within a lease, so a hold that is noted as a use counts on every node. */
static void renew_holds(Store *store)
{
    if (holds_use_again(&store->holds))
        for (int64_t blob = 0; (blob = next_held_blob(store, blob));)
            renew(store, blob, "dead");
}

void leases_tend(Store *store)
{
    if (!renew_attempts(store) || leases_report_workers(store) != STORE_OK) {
        store->rounds_in_touch = 0;
        return;
    }
    renew_holds(store);
    if (store->rounds_in_touch < ROUNDS_OF_GRACE)
        store->rounds_in_touch++;
    else
        runs_recover(store);
    board_notify(&store->board, STORE_WORK_OFFERED, 0); /* in case a notice was lost */
}
