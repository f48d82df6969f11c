/* The messages for a field that is wrong. Each adds one WW_BAD_SPEC fault. */
#ifndef ENGINE_SPEC_EXPLAIN_H
#define ENGINE_SPEC_EXPLAIN_H

#include <jansson.h>

#include "engine/spec/table.h"

/* Says what the field takes. `json` is what it got, or NULL if it is missing. */
void explain_mismatch(const SpecField *field, const json_t *json, const char *pointer, Run *run);

/* Suggests a name from the table `fields`, or the place under `root` where this name belongs. */
void explain_unknown(const SpecField *root, const SpecField *fields, const char *name, const char *pointer, Run *run);

#endif
