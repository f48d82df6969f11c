/* The text behind store_failure, kept for each thread as errno is. */
#ifndef STORAGE_FAILURE_H
#define STORAGE_FAILURE_H

#include "storage/store.h"

/* Both return STORE_FAILED. */
StoreStatus failure_set(const char *format, ...) __attribute__((format(printf, 1, 2)));
StoreStatus failure_no_memory(void);

#endif
