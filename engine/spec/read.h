/* Reads JSON into the structs that field tables describe, and explains what is wrong with a field. */
#ifndef ENGINE_SPEC_READ_H
#define ENGINE_SPEC_READ_H

#include <jansson.h>

#include "engine/spec/table.h"

/* Stores `json`, or the field's default if it is NULL, in the member at `value`. Fails with WW_BAD_SPEC and a fault for
 * each bad field. `pointer` says where the JSON lies in the spec. */
bool spec_read(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value);

/* Adds a WW_BAD_SPEC fault that says which values the field takes. `json` is the given value, or NULL if there is none.
 */
void explain_mismatch(const SpecField *field, const json_t *json, const char *pointer, Run *run);

/* Adds a WW_BAD_SPEC fault for an unknown name. It suggests the place under `root` where the name belongs, or else a
 * name from the table `fields`. */
void explain_unknown(const SpecField *root, const SpecField *fields, const char *name, const char *pointer, Run *run);

#endif
