/* Copies an SQLite database while a server in another process keeps using it. The copy is one snapshot, without free
 * pages. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "storage/core/failure.h"
#include "storage/sqlite/schema.h"

static bool copy_into(const char *source, const char *path)
{
    sqlite3 *handle = NULL;
    sqlite3_stmt *statement = NULL;
    bool opened = sqlite3_open_v2(source, &handle, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK
               && sqlite3_busy_timeout(handle, SQLITE_LOCK_WAIT) == SQLITE_OK;
    bool foreign = opened && !sqlite_is_store(handle);
    bool copied = opened && !foreign && sqlite3_prepare_v2(handle, "VACUUM INTO ?", -1, &statement, NULL) == SQLITE_OK
               && sqlite3_bind_text(statement, 1, path, -1, SQLITE_STATIC) == SQLITE_OK
               && sqlite3_step(statement) == SQLITE_DONE;

    if (!copied && !foreign)
        failure_set("%s", sqlite3_errmsg(handle));
    sqlite3_finalize(statement);
    sqlite3_close(handle);
    return copied;
}

/* The copy is written under a temporary name and renamed when it is complete. An existing destination is refused. */
StoreStatus store_back_up(const char *location, const char *destination)
{
    char source[PATH_MAX], partial[PATH_MAX];

    if (strstr(location, "://"))
        return failure_set("--db must be an SQLite file; copy a PostgreSQL database with pg_dump");
    if (!realpath(location, source))
        return failure_set("%s: %m", location);
    if (access(destination, F_OK) == 0)
        return failure_set("%s exists; name a new file", destination);

    /* SQLite would read a name that starts with "file:" as a URL. */
    int length = snprintf(partial, sizeof partial, "%s%s.XXXXXX", *destination == '/' ? "" : "./", destination);
    errno = ENAMETOOLONG;
    int file = length < (int)sizeof partial ? mkostemp(partial, O_CLOEXEC) : -1;
    if (file < 0)
        return failure_set("%s: %m", destination);

    StoreStatus status = copy_into(source, partial) ? STORE_OK : STORE_FAILED;
    if (status == STORE_OK && (fsync(file) != 0 || rename(partial, destination) != 0))
        status = failure_set("%s: %m", destination);
    if (status != STORE_OK)
        unlink(partial);
    close(file);
    return status;
}
