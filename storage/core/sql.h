/* Transactions over any driver. The first failure sticks: later statements do nothing and find no rows, and sql_end
 * rolls back and reports it. So a function states its statements in a row and checks once. */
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
    bool needs_sweeping; /* it left dead blobs, or the cache has grown */
} Sql;

/* The time, as the store keeps it. */
int64_t sql_clock(void);

void sql_new_id(char id[STORE_ID_SIZE]);

Sql sql_begin(Store *store, StoreMode mode);
StoreStatus sql_end(Sql *sql);

/* Ends the transaction's work with this status, unless it has one already. */
void sql_abort(Sql *sql, StoreStatus status);

/* Waits until no other transaction holds this name, and holds it to the end; see driver.h. */
void sql_lock(Sql *sql, const char *name);

/* Whoever will lock more than one world takes this first, so that two cannot wait for each other. */
#define MULTI_WORLD_LOCK "worlds"

/* When a lease that is taken now ends. */
int64_t sql_lease(const Sql *sql);

/* Runs a statement with the values of $1, $2, ... True when there is a row to read. */
#define sql_query(sql, text, ...)                                                                                      \
    sql_run(sql, text, (const SqlValue[]){{0}, __VA_ARGS__},                                                           \
            sizeof((const SqlValue[]){{0}, __VA_ARGS__}) / sizeof(SqlValue))

/* The same, but the lack of a row aborts with STORE_MISSING. */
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
