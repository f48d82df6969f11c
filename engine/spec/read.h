/* From JSON to the structs that field tables describe. */
#ifndef ENGINE_SPEC_READ_H
#define ENGINE_SPEC_READ_H

#include <jansson.h>

#include "engine/spec/table.h"

/* Stores `json`, or the field's default if it is NULL, in the member at `value`. Fails with WW_BAD_SPEC and a fault for
 * each bad field. `pointer` says where the JSON lies in the spec. */
bool spec_read(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value);

#endif
