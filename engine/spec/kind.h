/* What the engine needs to know about a kind of world. Each kind's folder defines one; engine/kinds.c lists them. */
#ifndef ENGINE_SPEC_KIND_H
#define ENGINE_SPEC_KIND_H

#include "engine/spec/table.h"

typedef struct Kind {
    WwKind public;
    const SpecField *fields;
    size_t spec_size;          /* of the struct that `fields` describes, which starts with a CommonSpec */
    const char *implied_by[2]; /* a spec with both of these fields need not name its kind */

    /* Applies the rules that span fields and the limits on cost, failing with WW_BAD_SPEC, and estimates the peak
     * memory in bytes. It runs where requests are answered, so it must be quick. Its verdict holds for every seed. */
    bool (*vet)(const void *spec, Run *run, size_t *memory);

    /* Fills in a world that starts as all zeros but for its identity. The engine checks it afterwards. */
    bool (*generate)(const void *spec, Run *run, WwWorld *world);

    /* Clears the fields that must never change the graph, and tells whether any was given. NULL if there are none. */
    bool (*default_surface)(void *spec);
} Kind;

extern const Kind tunnel_kind, cave_kind, indoor_kind, terrain_kind;

#endif
