/* What the engine needs to know about a kind of world. Each kind's folder defines one; engine/kinds.c lists them. */
#ifndef ENGINE_SPEC_KIND_H
#define ENGINE_SPEC_KIND_H

#include <jansson.h>

#include "engine/spec/table.h"

typedef struct Kind {
    WwKind public;
    const SpecField *fields;
    const SpecGuess *guesses;       /* of the names of its fields */
    const char *const *style_names; /* ends with NULL; NULL if it has no styles */
    const struct Style *styles;
    size_t robot_offset;       /* of the Robot in its spec */
    size_t spec_size;          /* of the struct that `fields` describes, which starts with a CommonSpec */
    const char *implied_by[2]; /* a spec with both of these fields need not name its kind */

    /* Turns spellings that the table cannot describe into ones that it can, before the spec is read. May be NULL. */
    bool (*rewrite)(json_t *document, Run *run);

    /* Applies the rules that span fields and the limits on cost, failing with WW_BAD_SPEC, and estimates the peak
     * memory in bytes. It runs where requests are answered, so it must be quick. Its result must not depend on the
     * seed. */
    bool (*validate)(const void *spec, Run *run, size_t *memory);

    /* Fills in a world that is all zeros except for its id, kind, spec and revision. The engine checks it afterwards.
     */
    bool (*generate)(const void *spec, Run *run, WwWorld *world);

    /* Resets the fields that shape only the surface and never the graph, and returns whether any of them was given.
     * NULL if the kind has no such fields. */
    bool (*default_surface)(void *spec);
} Kind;

extern const Kind tunnel_kind, cave_kind, indoor_kind, terrain_kind;

#endif
