#ifndef STORAGE_POSTGRES_SCHEMA_H
#define STORAGE_POSTGRES_SCHEMA_H

#include "storage/postgres/connection.h"

/* Creates the schema `worldwell`, or applies the migrations that it lacks, while other nodes wait. Refuses one from a
 * newer release. After a failure the connection must be closed, which rolls everything back. */
bool postgres_migrate(Connection *connection);

#endif
