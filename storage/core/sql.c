#include "storage/core/sql.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <uuid/uuid.h>

#include "storage/core/failure.h"
#include "storage/core/internal.h"

int64_t sql_clock(void)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void sql_new_id(char id[STORE_ID_SIZE])
{
    uuid_t random;

    uuid_generate_random(random);
    uuid_unparse_lower(random, id);
}

Sql sql_begin(Store *store, StoreMode mode)
{
    int64_t now = 0;
    void *connection = store->driver->begin(store->database, mode, &now);

    return (Sql){store, connection, connection ? STORE_OK : STORE_FAILED, .now = now ? now : sql_clock()};
}

static void announce(const Sql *sql)
{
    Store *store = sql->store;
    const Changes *changes = &sql->changes;

    registry_announce(&store->registry, changes);
    if (store->driver->broadcast
        && (changes->queued_run || changes->changed_run || changes->revoked_blob || changes->deleted))
        store->driver->broadcast(store->database, changes);
    if (sql->needs_sweeping)
        periodic_task_wake(&store->sweeper);
}

StoreStatus sql_end(Sql *sql)
{
    const Store *store = sql->store;

    if (sql->connection && !store->driver->end(store->database, sql->connection, sql->status == STORE_OK))
        sql_abort(sql, STORE_FAILED);
    if (sql->status == STORE_OK)
        announce(sql);
    return sql->status;
}

void sql_abort(Sql *sql, StoreStatus status)
{
    if (sql->status == STORE_OK)
        sql->status = status;
}

void sql_lock(Sql *sql, const char *name)
{
    if (sql->store->driver->lock)
        sql_query(sql, sql->store->driver->lock, TEXT(name));
}

int64_t sql_lease(const Sql *sql)
{
    return sql->store->driver->lease ? sql->now + sql->store->driver->lease : 0;
}

static bool is_row(Sql *sql, SqlStep step)
{
    if (step == SQL_FAILED)
        sql_abort(sql, STORE_FAILED);
    return step == SQL_ROW;
}

bool sql_run(Sql *sql, const char *text, const SqlValue *values, size_t count)
{
    return sql->status == STORE_OK && is_row(sql, sql->store->driver->query(sql->connection, text, values, count));
}

bool sql_next(Sql *sql)
{
    return sql->status == STORE_OK && is_row(sql, sql->store->driver->next(sql->connection));
}

static SqlValue column(Sql *sql, int index, SqlType type)
{
    SqlValue value = {0};

    if (sql->status == STORE_OK && !sql->store->driver->column(sql->connection, index, type, &value))
        sql_abort(sql, STORE_FAILED);
    return value;
}

int64_t sql_integer(Sql *sql, int index)
{
    return column(sql, index, SQL_INTEGER).integer;
}

double sql_real(Sql *sql, int index)
{
    return column(sql, index, SQL_REAL).real;
}

const char *sql_text(Sql *sql, int index)
{
    const char *text = column(sql, index, SQL_TEXT).bytes;

    return text ? text : "";
}

const void *sql_bytes(Sql *sql, int index, size_t *size)
{
    SqlValue value = column(sql, index, SQL_BYTES);

    *size = value.size;
    return value.bytes;
}

void sql_copy_text(Sql *sql, int index, char *text, size_t capacity)
{
    snprintf(text, capacity, "%s", sql_text(sql, index));
}

char *sql_duplicate_text(Sql *sql, int index)
{
    const char *text = column(sql, index, SQL_TEXT).bytes;
    char *copy = text ? strdup(text) : NULL;

    if (text && !copy)
        sql_abort(sql, store_out_of_memory());
    return copy;
}

const char *store_state_name(StoreState state)
{
    static const char *const names[STORE_STATE_COUNT] = {"queued", "running", "succeeded", "failed", "cancelled"};

    assert(state < STORE_STATE_COUNT);
    return names[state];
}

StoreState sql_state(Sql *sql, int index)
{
    const char *name = sql_text(sql, index);

    for (StoreState state = 0; state < STORE_STATE_COUNT; state++)
        if (strcmp(name, store_state_name(state)) == 0)
            return state;
    if (sql->status == STORE_OK)
        sql_abort(sql, failure_set("the database is damaged: a job has an unknown state"));
    return STORE_STATE_FAILED;
}
