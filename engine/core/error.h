/* Builds the WwError that callers see. The engine reports through run_fail, which calls this. */
#ifndef ENGINE_CORE_ERROR_H
#define ENGINE_CORE_ERROR_H

#include <stdarg.h>

#include "engine/worldwell.h"

enum {
    ERROR_MAX_FAULTS = 100 /* further faults are counted in the message, but not listed */
};

/* Makes `*error` if it is NULL, else adds a fault to it. Always leaves an error there, even without memory. */
void error_add(WwError **error, WwStatus status, const char *pointer, const char *format, va_list arguments)
    __attribute__((format(printf, 4, 0)));

/* Gives a WW_NOT_JSON error its place in the text. */
void error_locate(WwError *error, int line, int column);

#endif
