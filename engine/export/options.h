/* File options. An option shapes one file, and never the world or its id. Options are declared in the same kind of
 * table as a spec's fields, so their messages, canonical form and JSON Schema follow from it. */
#ifndef ENGINE_EXPORT_OPTIONS_H
#define ENGINE_EXPORT_OPTIONS_H

#include "engine/spec/table.h"

/* What an exporter is given. */
typedef struct FileOptions {
    const void *values; /* the struct that the table describes, with its defaults filled in */
    uint64_t seed;      /* the world's */

    /* What to call the options in a message: "file", or the spec's member if all values come from there. */
    const char *group;
} FileOptions;

typedef struct OptionTable {
    const SpecField *fields;
    size_t size; /* of the struct that `fields` describes */
    const char *help;
    const char *spec_member; /* the object in the spec that has the same fields and gives their defaults, or NULL */

    /* Applies the rules that span options and the limits on cost, failing with WW_BAD_SPEC. May be NULL. */
    bool (*validate)(const void *values, const char *group, Run *run);
} OptionTable;

/* Reads a file's options from JSON (NULL for none), fills in their defaults, and validates them. `spec` is the world's
 * canonical spec, which may be an older release's. A file that has no options accepts only an empty object. */
bool options_read(const WwFile *file, const char *text, const char *spec, Run *run, FileOptions *options);

#endif
