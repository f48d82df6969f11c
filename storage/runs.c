#include "storage/runs.h"

#include "storage/internal.h"

enum {
    FILE_PRIORITY = 0,
    WORLD_PRIORITY = 1,
};

/* The one after the client's last, or else the next to be taken. So a client with one run waits for one of each other
 * client's, however many those have queued. A client's files have turns apart from its worlds. */
static int64_t next_turn(Sql *sql, const char *client, int priority)
{
    int64_t last =
        sql_query(
            sql,
            "SELECT turn FROM runs WHERE state = 'queued' AND client = $1 AND priority = $2 ORDER BY turn DESC LIMIT 1",
            TEXT(client), INTEGER(priority))
            ? sql_integer(sql, 0)
            : 0;

    sql_query(sql, "SELECT turn FROM totals");
    return 1 + (last > sql_integer(sql, 0) ? last : sql_integer(sql, 0));
}

int64_t run_join(Sql *sql, const StoreOrder *order, const char *file)
{
    int priority = *file ? FILE_PRIORITY : WORLD_PRIORITY;
    int64_t turn = next_turn(sql, order->client, priority);

    if (sql_query(sql, "SELECT id FROM runs WHERE world = $1 AND file = $2 AND revision = $3 AND finished_at IS NULL",
                  TEXT(order->world), TEXT(file), INTEGER(order->revision))) {
        int64_t run = sql_integer(sql, 0);
        sql_query(sql, "UPDATE runs SET turn = $2, client = $3 WHERE id = $1 AND turn > $2", INTEGER(run),
                  INTEGER(turn), TEXT(order->client));
        return run;
    }
    sql_query(sql,
              "INSERT INTO runs (world, file, revision, client, turn, priority, memory, state)"
              " VALUES ($1, $2, $3, $4, $5, $6, $7, 'queued') RETURNING id",
              TEXT(order->world), TEXT(file), INTEGER(order->revision), TEXT(order->client), INTEGER(turn),
              INTEGER(priority), INTEGER(order->memory));
    sql->queued_run = sql_integer(sql, 0);
    if (order->spec)
        sql_query(sql, "INSERT INTO run_specs (run, spec) VALUES ($1, $2)", INTEGER(sql->queued_run),
                  TEXT(order->spec));
    return sql->queued_run;
}

bool run_may_start(Sql *sql, int64_t memory, int64_t interruptions)
{
    uint64_t budget = sql->store->limits.memory;

    sql_query(sql, "SELECT count(*), sum(memory), max(interruptions) FROM runs WHERE state = 'running'");
    return !sql_integer(sql, 0)
        || (interruptions < STORE_SHARED_RUNS && sql_integer(sql, 2) < STORE_SHARED_RUNS
            && (!budget || (uint64_t)(sql_integer(sql, 1) + memory) <= budget));
}

int64_t run_start(Sql *sql, int64_t run, const char *world)
{
    sql_query(sql, "INSERT INTO blobs (world, state) VALUES ($1, 'writing') RETURNING id", TEXT(world));
    int64_t blob = sql_integer(sql, 0);

    sql_query(sql, "UPDATE runs SET state = 'running', blob = $2, started_at = $3 WHERE id = $1", INTEGER(run),
              INTEGER(blob), INTEGER(sql->now));
    sql_query(sql, "UPDATE jobs SET state = 'running', started_at = $2 WHERE run = $1 AND finished_at IS NULL",
              INTEGER(run), INTEGER(sql->now));
    sql_query(sql, "UPDATE totals SET turn = runs.turn FROM runs WHERE id = $1 AND runs.turn > totals.turn",
              INTEGER(run));
    sql->changed_run = run;
    return blob;
}

static void settle_blob(Sql *sql, int64_t run, bool keep)
{
    if (!sql_query(sql, "UPDATE blobs SET state = $2 WHERE id = (SELECT blob FROM runs WHERE id = $1) RETURNING id",
                   INTEGER(run), TEXT(keep ? "kept" : "dead"))
        || keep)
        return;
    sql->lost_blob = sql_integer(sql, 0);
    sql->needs_sweeping = true;
}

void run_requeue(Sql *sql, int64_t run)
{
    settle_blob(sql, run, false);
    sql_query(sql, "UPDATE runs SET state = 'queued', blob = NULL, started_at = NULL WHERE id = $1", INTEGER(run));
    sql_query(sql, "UPDATE jobs SET state = 'queued', started_at = NULL WHERE run = $1 AND finished_at IS NULL",
              INTEGER(run));
    sql->queued_run = sql->changed_run = run;
}

void run_finish(Sql *sql, int64_t run, StoreState state, const char *error)
{
    const char *name = store_state_name(state);

    settle_blob(sql, run, state == STORE_STATE_SUCCEEDED);
    sql_query(sql, "UPDATE runs SET state = $2, blob = NULL, finished_at = $3, error = $4 WHERE id = $1", INTEGER(run),
              TEXT(name), INTEGER(sql->now), TEXT(error));
    sql_query(sql, "UPDATE jobs SET state = $2, finished_at = $3 WHERE run = $1 AND finished_at IS NULL", INTEGER(run),
              TEXT(name), INTEGER(sql->now));
    sql_query(sql, "DELETE FROM run_specs WHERE run = $1", INTEGER(run));
    sql->changed_run = run;
}

StoreStatus runs_recover(Store *store)
{
    Sql sql = sql_begin(store, STORE_WRITING);

    sql_query(&sql, "UPDATE runs SET interruptions = interruptions + 1 WHERE state = 'running'");
    while (sql_query(&sql, "SELECT id FROM runs WHERE state = 'running' LIMIT 1"))
        run_requeue(&sql, sql_integer(&sql, 0));
    return sql_end(&sql);
}

StoreStatus store_find_run(Store *store, int64_t run, StoreState *state, char **error)
{
    Sql sql = sql_begin(store, STORE_READING);

    *error = NULL;
    if (sql_require(&sql, "SELECT state, error FROM runs WHERE id = $1", INTEGER(run))) {
        *state = sql_state(&sql, 0);
        *error = sql_duplicate_text(&sql, 1);
        if (*state == STORE_STATE_RUNNING) {
            StoreJob live = {.run = run, .state = *state};
            board_describe(&store->board, &live);
            *state = live.state;
            *error = live.error;
        }
    }
    return sql_end(&sql);
}
