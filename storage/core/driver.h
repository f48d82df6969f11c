/* The interface between the store and a database. The queue and the cache are written once, in SQL with numbered
 * parameters ($1, $2, ...). A driver provides connections, transactions and its own schema.
 *
 * Where writers run concurrently, a transaction takes its locks in this order: first the named locks (a world's id is
 * the name of its lock), then a run's row, with FOR UPDATE at the end of a statement, then any other row. A driver that
 * has only one writer at a time ignores both named locks and FOR UPDATE.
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

    /* Connects, and brings the schema up to date. Notices from other nodes go to the registry. */
    void *(*open)(const char *location, RunRegistry *registry);
    void (*close)(void *database);

    /* Returns a little of the space of deleted rows to the disk. Returns true if there is more. May be NULL. */
    bool (*shrink)(void *database);

    /* Sends the changes to the other nodes, without waiting. May be NULL. */
    void (*broadcast)(void *database, const Changes *changes);

    /* Lends a connection, and sets `*now` if the database has its own clock. In the writing modes all statements form
     * one transaction. In the reading mode each statement is separate. */
    void *(*begin)(void *database, StoreMode mode, int64_t *now);
    bool (*end)(void *database, void *connection, bool commit);

    /* Runs a statement up to its first row, and discards the rows of the previous statement. $n is values[n], and the
     * values must outlive the rows. */
    SqlStep (*query)(void *connection, const char *text, const SqlValue *values, size_t count);
    SqlStep (*next)(void *connection);

    /* Reads a column, which is valid until the next row. SQL's NULL reads as zero or a null pointer. */
    bool (*column)(void *connection, int index, SqlType type, SqlValue *value);
} Driver;

extern const Driver sqlite_driver, postgres_driver;

#endif
