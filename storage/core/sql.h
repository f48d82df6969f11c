/* Transactions over any driver. The first failure is remembered: later statements do nothing and find no rows, and
 * sql_end rolls back and reports that failure. So a function can run all its statements and check only once. */
#ifndef STORAGE_CORE_SQL_H
#define STORAGE_CORE_SQL_H

#include "storage/core/driver.h"

typedef struct Sql {
    Store *store;
    void *connection;
    StoreStatus status;
    int64_t now;

    /* What to tell others once the transaction has committed. */
    Changes changes;
    bool needs_sweeping; /* the transaction left dead blobs, or the cache has grown */
} Sql;

/* This machine's time, in milliseconds since 1970. */
int64_t sql_clock(void);

void sql_new_id(char id[STORE_ID_SIZE]);

Sql sql_begin(Store *store, StoreMode mode);
StoreStatus sql_end(Sql *sql);

/* Makes the transaction fail with this status, unless it has already failed. */
void sql_abort(Sql *sql, StoreStatus status);

/* Takes the lock with this name, and holds it until the transaction ends. driver.h gives the order of locks. */
void sql_lock(Sql *sql, const char *name);

/* A transaction that will lock more than one world takes this lock first, which prevents deadlocks. */
#define MULTI_WORLD_LOCK "worlds"

/* The time at which a lease that starts now will expire, or 0 if the driver has no leases. */
int64_t sql_lease(const Sql *sql);

/* Runs a statement with the values of $1, $2, ... True when there is a row to read. */
#define sql_query(sql, text, ...)                                                                                      \
    sql_run(sql, text, (const SqlValue[]){{0}, __VA_ARGS__},                                                           \
            sizeof((const SqlValue[]){{0}, __VA_ARGS__}) / sizeof(SqlValue))

/* Like sql_query, but aborts with STORE_MISSING if there is no row. */
#define sql_require(sql, ...) (sql_query(sql, __VA_ARGS__) || (sql_abort(sql, STORE_MISSING), false))

bool sql_run(Sql *sql, const char *text, const SqlValue *values, size_t count);
bool sql_next(Sql *sql);

/* Values for a statement. TEXT(NULL) is NULL to SQL too. */
#define TEXT(text) ((SqlValue){.type = SQL_TEXT, .bytes = (text)})
#define INTEGER(number) ((SqlValue){.type = SQL_INTEGER, .integer = (int64_t)(number)})
#define REAL(number) ((SqlValue){.type = SQL_REAL, .real = (number)})
#define BYTES(data, length) ((SqlValue){.type = SQL_BYTES, .bytes = (data), .size = (length)})

/* Columns of the current row. Pointers last until the next row or statement. */
int64_t sql_integer(Sql *sql, int index);
double sql_real(Sql *sql, int index);
const char *sql_text(Sql *sql, int index); /* empty for NULL */
const void *sql_bytes(Sql *sql, int index, size_t *size);
void sql_copy_text(Sql *sql, int index, char *text, size_t capacity);
char *sql_duplicate_text(Sql *sql, int index); /* NULL for NULL; the caller frees it */
StoreState sql_state(Sql *sql, int index);

#endif
