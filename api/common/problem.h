/* Errors as RFC 9457 problems. Each function returns a new object, or NULL if memory runs out. */
#ifndef API_COMMON_PROBLEM_H
#define API_COMMON_PROBLEM_H

#include <jansson.h>
#include <stdarg.h>

#include "engine/worldwell.h"

/* The detail may quote any bytes; those that are not UTF-8 become "?". */
json_t *problem_create(unsigned status, const char *format, ...) __attribute__((format(printf, 2, 3)));
json_t *problem_create_from(unsigned status, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* A 422 problem, with a type of its own, for a spec that a larger or less busy server might be able to build. */
json_t *problem_too_costly(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same problem for a world that needs more memory than the server's budget. Both are in bytes. */
json_t *problem_too_large(uint64_t memory, uint64_t budget);

/* A 422 with this list of {"pointer", "detail"}. */
json_t *problem_bad_fields(json_t *errors);

json_t *problem_from_error(const WwError *error);

/* Returns the problem's HTTP status, or 500 if the JSON is not a problem. */
unsigned problem_status(const json_t *problem);

#endif
