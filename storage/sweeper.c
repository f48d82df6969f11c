/* A reader holds a world before it looks up a file, and the sweeper checks for holds after it has seen the blob dead.
 * So either the reader finds no file, or the sweeper finds the hold and comes back later. A hold on another node
 * shows as a lease on the blob. Chunks go a few at a time, so that deleting a large world never keeps other writers
 * waiting. */
#include "storage/sweeper.h"

#include "storage/internal.h"
#include "storage/sql.h"
#include "storage/upkeep.h"

enum {
    ROWS_AT_ONCE = 16,
};

/* How far one thread has come past what is held. */
typedef struct Place {
    int64_t worlds; /* a count, in the order of eviction */
    int64_t blob;
} Place;

#define NEXT_DEAD                                                                                                      \
    "SELECT id, world FROM blobs WHERE state = 'dead' AND id > $1 AND leased_until <= $2 ORDER BY id LIMIT 1"

/* The first dead blob that nobody holds, or 0. */
static int64_t find_dead(Sql *sql, const char *query, Place *place)
{
    while (sql_query(sql, query, INTEGER(place->blob), INTEGER(sql->now))) {
        if (!holds_include(&sql->store->holds, sql_text(sql, 1)))
            return sql_integer(sql, 0);
        place->blob = sql_integer(sql, 0);
    }
    return 0;
}

/* Returns how many rows went, the blob's own among them if it is now empty. */
static int remove_rows(Sql *sql, int64_t blob, int most)
{
    int count = 0;

    for (bool row = sql_query(sql,
                              "DELETE FROM chunks WHERE blob = $1"
                              " AND number IN (SELECT number FROM chunks WHERE blob = $1 LIMIT $2) RETURNING 1",
                              INTEGER(blob), INTEGER(most));
         row; row = sql_next(sql))
        count++;
    if (count == most)
        return count;
    sql_query(sql, "DELETE FROM blobs WHERE id = $1", INTEGER(blob));
    return count + 1;
}

/* Returns whether there may be more to do. */
static bool remove_some(Store *store, Place *place)
{
    Sql sql = sql_begin(store, STORE_READING);
    int64_t blob = find_dead(&sql, NEXT_DEAD, place);
    int left = ROWS_AT_ONCE;

    if (sql_end(&sql) != STORE_OK || !blob)
        return false;
    sql = sql_begin(store, STORE_WRITING);
    while (left && (blob = find_dead(&sql, NEXT_DEAD " FOR UPDATE SKIP LOCKED", place)))
        left -= remove_rows(&sql, blob, left);
    return sql_end(&sql) == STORE_OK && !left;
}

/* Evicting frees no space until the chunks go, so the two take turns. Returns whether there may be more to do. */
static bool clear_some(Store *store, Place *place)
{
    bool more = upkeep_evict(store, &place->worlds);

    more |= remove_some(store, place);
    if (!more)
        store->unswept = 0;
    return more;
}

void sweep(Store *store)
{
    Place place = {0};

    do {
        upkeep_record_uses(store);
        upkeep_expire(store);
    } while (!store->sweeper.closing && clear_some(store, &place));
    while (!store->sweeper.closing && store->driver->shrink && store->driver->shrink(store->database))
        continue;
}

void sweeper_help(Store *store, int64_t chunks)
{
    Place place = {0};

    if (!chunks || (store->unswept += chunks) <= SWEEP_LAG)
        return;
    for (int64_t owed = 2 * (chunks + 1); owed > 0 && clear_some(store, &place);)
        owed -= ROWS_AT_ONCE;
}
