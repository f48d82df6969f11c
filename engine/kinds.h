/* The registry of kinds, and the parsed spec that joins a kind to its values. */
#ifndef ENGINE_KINDS_H
#define ENGINE_KINDS_H

#include <uuid.h>

#include "engine/spec/kind.h"

enum {
    MAX_KINDS = 8
};

struct WwSpec {
    Heap heap; /* holds the spec itself and all that it points to */
    const Kind *kind;
    const SpecField *fields; /* see kind_all_fields */
    CommonSpec *values;      /* the start of the kind's struct */
    const CommonSpec *given; /* the same, in which every field that was left open is absent */
    const char *json;
    char id[UUID_STR_LEN];
    bool names_seed;
    size_t memory;        /* estimated bytes for the whole generation */
    size_t search_memory; /* bytes for one of calibration's tries, whatever the surface; also limits their number */
};

/* Returns NULL past the last kind. */
const Kind *kind_at(size_t index);

/* The table of a kind's whole spec: `kind` itself, the common fields, its own, and `scans`. */
const SpecField *kind_all_fields(const Kind *kind, Run *run);

#endif
