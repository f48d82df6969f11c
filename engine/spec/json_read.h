/* Parsing JSON so that a lack of memory is never taken for bad text. */
#ifndef ENGINE_SPEC_JSON_READ_H
#define ENGINE_SPEC_JSON_READ_H

#include <jansson.h>

#include "engine/core/run.h"

/* NULL if the text is not JSON, or memory ran out. That alone fails the run, and since the first failure counts, a
 * caller's own report never hides it. `error` may be NULL. */
json_t *json_read(const char *text, size_t size, size_t flags, Run *run, json_error_t *error);

#endif
