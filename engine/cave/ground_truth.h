/* What a world tells of its cave: the ground truth. */
#ifndef ENGINE_CAVE_GROUND_TRUTH_H
#define ENGINE_CAVE_GROUND_TRUTH_H

#include "engine/cave/links.h"
#include "engine/cave/surface.h"

typedef struct CaveFacts {
    const char *random_rule; /* or NULL */
    DeadEnds dead_ends;
    CaveSurface surface;
} CaveFacts;

/* Sets `resolved`, `metrics` and `truth`. */
bool cave_describe(const CaveFacts *facts, const CaveSpec *spec, Run *run, World *world);

#endif
