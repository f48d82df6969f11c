#ifndef STORAGE_SQLITE_SCHEMA_H
#define STORAGE_SQLITE_SCHEMA_H

#include <sqlite3.h>
#include <stdbool.h>

/* Sets up an empty file, or applies the migrations that it lacks. A file that belongs to another program or to a newer
 * release is refused and left unchanged. */
bool sqlite_migrate(sqlite3 *handle);

/* When one of these returns false, store_failure says why. */
bool sqlite_is_store(sqlite3 *handle);
bool sqlite_read_number(sqlite3 *handle, const char *query, int *number);

#define SQLITE_LOCK_WAIT 5000 /* milliseconds to wait for an outside program, such as the sqlite3 shell */

#endif
