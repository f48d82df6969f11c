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

/* Which constant defaults to fill in, as a set of bits. Those of ordinary fields are always included. */
typedef enum SpecDefaults {
    SPEC_ORDINARY_DEFAULTS = 0,
    SPEC_ADAPTING_DEFAULTS = 1,
    SPEC_ADDED_DEFAULTS = 2,
    SPEC_NO_STYLED_DEFAULTS = 4,
} SpecDefaults;

/* Makes a member absent. */
void spec_clear(const SpecField *field, void *value);

/* Makes each field that has its constant default absent, except in lists and maps. `which` chooses the fields. */
bool spec_clear_defaults(const SpecField *field, SpecDefaults which, Run *run, void *value);

/* Gives each absent field, at any depth, its constant default if it has one. False means that the run has failed. */
bool spec_fill_defaults(const SpecField *field, SpecDefaults which, Run *run, void *value);

/* Reads what is given, and then fills in the defaults of all fields but those that adapt. */
bool spec_read(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value);

/* An output stops once its run has failed, so a fault's message is put together in a scratch run. explain_begin starts
 * that run. explain_report adds the message to `run` as a WW_BAD_SPEC fault, and ends the scratch run. */
Output explain_begin(Run *scratch);
void explain_report(Output *text, const char *pointer, Run *run);

/* Adds a WW_BAD_SPEC fault that says which values the field takes. `json` is the given value, or NULL if there is none.
 */
void explain_mismatch(const SpecField *field, const json_t *json, const char *pointer, Run *run);

/* Adds a WW_BAD_SPEC fault for an unknown name. It suggests the place under `root` where the name belongs, or else a
 * name from the table of `object`. */
void explain_unknown(const SpecField *root, const SpecField *object, const char *name, const char *pointer, Run *run);

#endif
