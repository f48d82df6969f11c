/* Builds the WwError that callers see. The engine reports through run_fail, which calls this. */
#ifndef ENGINE_CORE_ERROR_H
#define ENGINE_CORE_ERROR_H

#include <stdarg.h>

#include "engine/worldwell.h"

enum {
    ERROR_MAX_FAULTS = 100 /* further faults are counted in the message, but not listed */
};

/* Creates `*error` if it is NULL. Otherwise adds a fault to it, if the status is the same and `pointer` is not NULL.
 * `*error` is never NULL afterwards, even if there is no memory. Free it with ww_error_free. */
void error_add(WwError **error, WwStatus status, const char *pointer, const char *format, va_list arguments)
    __attribute__((format(printf, 4, 0)));

/* Sets the line and column of a WW_NOT_JSON error. Does nothing to other errors. */
void error_locate(WwError *error, int line, int column);

#endif
