/* A node leases three things: its row in the table of nodes that have workers, the blobs that its attempts are writing,
 * and the dead blobs that its downloads are still reading. All leases use the database's clock.
 *
 * A lease decides only when a run is given to another worker. The old worker cannot publish its result later, because
 * the run's row no longer names its blob. */
#include "storage/queue/leases.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage/claims.h"
#include "storage/core/internal.h"
#include "storage/jobs.h"
#include "storage/queue/runs.h"

enum {
    /* After an outage every lease has expired, so the other nodes get this many rounds to renew their leases. */
    GRACE_ROUNDS = 2
};

/* Tells the other nodes whether this node has workers. A node that has stopped stays listed for a while, so that the
 * runs which only it can make wait for it to return. */
static StoreStatus report_workers(Store *store)
{
    Sql sql = sql_begin(store, STORE_MAINTENANCE);

    sql_query(&sql,
              "DELETE FROM nodes WHERE id IN (SELECT id FROM nodes WHERE leased_until < $1 FOR UPDATE SKIP LOCKED)",
              INTEGER(sql.now - ORPHAN_TIME));
    if (store->workers)
        sql_query(&sql,
                  "INSERT INTO nodes (id, leased_until, skills) VALUES ($1, $2, $3)"
                  " ON CONFLICT (id) DO UPDATE SET leased_until = $2",
                  TEXT(store->node), INTEGER(sql_lease(&sql)), TEXT(store->capabilities));
    else
        sql_query(&sql, "UPDATE nodes SET leased_until = least(leased_until, $2) WHERE id = $1", TEXT(store->node),
                  INTEGER(sql.now));
    return sql_end(&sql);
}

/* Prints blobs' ids, each with a comma before it. */
typedef void BlobLister(Store *store, FILE *list);

static void print_blob(void *list, int64_t blob)
{
    fprintf(list, ",%" PRId64, blob);
}

static void list_attempts(Store *store, FILE *list)
{
    registry_visit_blobs(&store->registry, print_blob, list);
}

static void list_referenced(Store *store, FILE *list)
{
    Sql sql = sql_begin(store, STORE_MAINTENANCE);

    for (bool row = sql_query(&sql, "SELECT id, world FROM blobs WHERE state = 'dead'"); row; row = sql_next(&sql))
        if (read_refs_include(&store->read_refs, sql_text(&sql, 1)))
            print_blob(list, sql_integer(&sql, 0));
    sql_end(&sql);
}

/* The update is one statement that skips locked rows, so a busy node renews as quickly as an idle one. */
static StoreStatus renew_blobs(Store *store, BlobLister *lister, const char *state)
{
    char *blobs = NULL;
    size_t size;
    FILE *list = open_memstream(&blobs, &size);

    if (list) {
        fputs("{0", list);
        lister(store, list);
        fputs("}", list);
    }
    if (!list || fclose(list) != 0) {
        free(blobs);
        return store_out_of_memory();
    }

    Sql sql = sql_begin(store, STORE_MAINTENANCE);
    sql_query(&sql,
              "UPDATE blobs SET leased_until = $2 WHERE id IN"
              " (SELECT id FROM blobs WHERE id = ANY ($1::bigint[]) AND state = $3 FOR UPDATE SKIP LOCKED)",
              TEXT(blobs), INTEGER(sql_lease(&sql)), TEXT(state));

    /* Stop the attempts whose blobs are dead, in case the notice of that was lost. */
    bool row = sql_query(&sql, "SELECT id FROM blobs WHERE id = ANY ($1::bigint[]) AND state = 'dead'", TEXT(blobs));
    for (; row; row = sql_next(&sql))
        registry_revoke(&store->registry, sql_integer(&sql, 0));
    free(blobs);
    return sql_end(&sql);
}

void leases_renew(Store *store)
{
    assert(store->driver->lease);
    if (renew_blobs(store, list_attempts, "writing") != STORE_OK || report_workers(store) != STORE_OK) {
        store->renewals_in_a_row = 0;
        return;
    }

    /* Eviction skips a world that was used within the length of a lease. So recording each read reference as a use
     * protects its world on every node. */
    if (read_refs_record_uses(&store->read_refs))
        renew_blobs(store, list_referenced, "dead");
    if (store->renewals_in_a_row < GRACE_ROUNDS)
        store->renewals_in_a_row++;
    else
        runs_recover(store);
    registry_notify(&store->registry, STORE_WORK_OFFERED, 0); /* in case a notice was lost */
}

StoreStatus store_set_capabilities(Store *store, const char *capabilities)
{
    assert(!store->capabilities);
    store->capabilities = strdup(capabilities);
    return store->capabilities ? STORE_OK : store_out_of_memory();
}

void store_set_workers(Store *store, unsigned count)
{
    store->workers = count;
    if (store->driver->lease)
        report_workers(store); /* if this fails, the next lease renewal tries again */
}

StoreStatus store_find_workers(Store *store)
{
    if (store->workers || !store->driver->lease)
        return store->workers ? STORE_OK : STORE_MISSING;

    Sql sql = sql_begin(store, STORE_READING);
    sql_require(&sql, "SELECT 1 FROM nodes WHERE leased_until > extract(epoch FROM now()) * 1000 LIMIT 1");
    return sql_end(&sql);
}
