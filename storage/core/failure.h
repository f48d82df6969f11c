/* Sets the text that store_failure returns. Like errno, it is kept for each thread. */
#ifndef STORAGE_CORE_FAILURE_H
#define STORAGE_CORE_FAILURE_H

#include "storage/store.h"

/* Returns STORE_FAILED. */
StoreStatus failure_set(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Marks the failure that was just set as temporary. */
void failure_mark_transient(void);

/* Sets the failure for a database from a newer release, and returns false. */
bool failure_newer_schema(long found, long known);

#endif
