/* The text behind store_failure, kept for each thread as errno is. */
#ifndef STORAGE_CORE_FAILURE_H
#define STORAGE_CORE_FAILURE_H

#include "storage/store.h"

/* Returns STORE_FAILED. */
StoreStatus failure_set(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says of the failure just set that it is likely to pass by itself. */
void failure_mark_transient(void);

/* Returns false. */
bool failure_newer_schema(long found, long known);

#endif
