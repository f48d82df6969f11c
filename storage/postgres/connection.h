/* One connection to PostgreSQL, and its statements. A function that fails says why through failure_set. */
#ifndef STORAGE_POSTGRES_CONNECTION_H
#define STORAGE_POSTGRES_CONNECTION_H

#include <libpq-fe.h>

#include "storage/core/driver.h"

typedef struct Prepared Prepared;

typedef struct Connection {
    PGconn *handle;
    Prepared *prepared;
    PGresult *rows;
    int row;

    /* The connection pool uses these. */
    StoreMode mode;
    struct Connection *next_idle;
} Connection;

Connection *postgres_connect(const char *url);
void postgres_disconnect(Connection *connection); /* accepts NULL */

/* Whether an idle connection is still good, as far as can be told without a round trip. */
bool postgres_is_usable(const Connection *connection);

/* Runs statements that take no values. The last one's rows stay in `rows`, as text. */
bool postgres_execute(Connection *connection, const char *script);
void postgres_drop_rows(Connection *connection);

/* These are the functions of Driver with the same names. */
SqlStep postgres_query(void *connection, const char *text, const SqlValue *values, size_t count);
SqlStep postgres_next(void *connection);
bool postgres_column(void *connection, int index, SqlType type, SqlValue *value);

/* Creates the schema `worldwell`, or applies the migrations that it lacks, while other nodes wait. Refuses a schema
 * from a newer release. After a failure the caller must close the connection, which rolls everything back. */
bool postgres_migrate(Connection *connection);

#endif
