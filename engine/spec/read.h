/* Reads JSON into the structs that field tables describe, and explains what is wrong with a field. */
#ifndef ENGINE_SPEC_READ_H
#define ENGINE_SPEC_READ_H

#include <jansson.h>

#include "engine/spec/table.h"

enum {
    SPEC_POINTER_SIZE = 256
};

/* Appends a name to a JSON pointer, escaped as RFC 6901 says. Returns the pointer's previous length. */
size_t spec_extend_pointer(char pointer[SPEC_POINTER_SIZE], const char *name);

/* Stores `json` in the zeroed member at `value`. Whatever `json` leaves out, which is everything if it is NULL, is
 * stored as absent. Fails with WW_BAD_SPEC and a fault for each bad field. `pointer` says where the JSON lies in the
 * spec. */
bool spec_read_given(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value);

typedef enum SpecDefaults {
    SPEC_CANONICAL_DEFAULTS, /* those that the canonical form spells out: all but those of `added` fields */
    SPEC_ALL_DEFAULTS,
} SpecDefaults;

/* Gives each absent field, at any depth, its constant default if it has one. False means that the run has failed. */
bool spec_fill_defaults(const SpecField *field, SpecDefaults which, Run *run, void *value);

/* Reads what is given, and then fills in all defaults. */
bool spec_read(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value);

/* An output stops once its run has failed, so a fault's message is put together in a scratch run. explain_begin starts
 * that run. explain_report adds the message to `run` as a WW_BAD_SPEC fault, and ends the scratch run. */
Output explain_begin(Run *scratch);
void explain_report(Output *text, const char *pointer, Run *run);

/* Adds a WW_BAD_SPEC fault that says which values the field takes. `json` is the given value, or NULL if there is none.
 */
void explain_mismatch(const SpecField *field, const json_t *json, const char *pointer, Run *run);

/* Adds a WW_BAD_SPEC fault for an unknown name. It suggests the place under `root` where the name belongs, or else a
 * name from the table `fields`. */
void explain_unknown(const SpecField *root, const SpecField *fields, const char *name, const char *pointer, Run *run);

#endif
