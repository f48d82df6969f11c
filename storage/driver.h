/* What a database must do to carry the store. The queue and the cache are written once, in SQL with numbered
 * parameters ($1, $2, ...); a driver brings connections, transactions and its own schema.
 * A function that fails says why through failure_set. */
#ifndef STORAGE_DRIVER_H
#define STORAGE_DRIVER_H

#include "storage/store.h"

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
    /* Connects, and brings the schema up to date. */
    void *(*open)(const char *location);
    void (*close)(void *database);

    /* Gives back the space of deleted rows, a little at a time. True if there is more to give. */
    bool (*shrink)(void *database);

    /* Lends a connection. Writing is one transaction, isolated from other writers; reading is statement by statement.
     */
    void *(*begin)(void *database, StoreLane lane);
    bool (*end)(void *database, void *connection, bool commit);

    /* Runs a statement up to its first row, and drops the one before. $n is values[n], which must outlive the rows. */
    SqlStep (*query)(void *connection, const char *text, const SqlValue *values, size_t count);
    SqlStep (*next)(void *connection);

    /* A column of the current row, valid until the next. SQL's NULL reads as zero or a null pointer. */
    bool (*column)(void *connection, int index, SqlType type, SqlValue *value);
} Driver;

extern const Driver sqlite_driver;

#endif
