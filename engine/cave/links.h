/* Joining dead ends by winding passages. */
#ifndef ENGINE_CAVE_LINKS_H
#define ENGINE_CAVE_LINKS_H

#include "engine/cave/skeleton.h"

typedef struct DeadEnds {
    size_t found;  /* those that are not sealed */
    size_t joined; /* the spec's share of them */
} DeadEnds;

bool links_add(Skeleton *skeleton, const CaveSpec *spec, Run *run, DeadEnds *dead_ends);

#endif
