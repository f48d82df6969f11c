/* What a database must do to carry the store. The queue and the cache are written once, in SQL with numbered
 * parameters ($1, $2, ...); a driver brings connections, transactions and its own schema.
 *
 * Where writers run side by side, a transaction takes its locks in this order: named ones (a world's id is its name),
 * then a run's row by a final FOR UPDATE, then any other. A driver with one writer at a time ignores both kinds.
 *
 * A function that fails says why through failure_set. */
#ifndef STORAGE_CORE_DRIVER_H
#define STORAGE_CORE_DRIVER_H

#include "storage/queue/run_registry.h"

typedef enum SqlType {
    SQL_NULL,
    SQL_INTEGER,
    SQL_REAL,
    SQL_TEXT,
    SQL_BYTES,
} SqlType;

typedef struct SqlValue {
    SqlType type;
    int64_t integer;
    double real;
    const void *bytes;
    size_t size;
} SqlValue;

typedef enum SqlStep {
    SQL_ROW,
    SQL_DONE,
    SQL_FAILED,
} SqlStep;

typedef struct Driver {
    int64_t lease;    /* milliseconds until a silent node counts as dead; 0 if only one process can use a database */
    const char *lock; /* the statement that takes the lock named $1 until the transaction ends, or NULL */

    /* Connects, and brings the schema up to date. What other nodes tell goes to the board. */
    void *(*open)(const char *location, RunRegistry *registry);
    void (*close)(void *database);

    /* Gives back the space of deleted rows, a little at a time. True if there is more to give. May be NULL. */
    bool (*shrink)(void *database);

    /* Passes news on to the other nodes, without waiting. May be NULL. */
    void (*broadcast)(void *database, const Changes *changes);

    /* Lends a connection, and sets `*now` if it knows a better time than this machine's. Writing is one transaction;
     * reading is statement by statement. */
    void *(*begin)(void *database, StoreMode mode, int64_t *now);
    bool (*end)(void *database, void *connection, bool commit);

    /* Runs a statement up to its first row, and drops the one before. $n is values[n], which must outlive the rows. */
    SqlStep (*query)(void *connection, const char *text, const SqlValue *values, size_t count);
    SqlStep (*next)(void *connection);

    /* A column of the current row, valid until the next. SQL's NULL reads as zero or a null pointer. */
    bool (*column)(void *connection, int index, SqlType type, SqlValue *value);
} Driver;

extern const Driver sqlite_driver, postgres_driver;

#endif
