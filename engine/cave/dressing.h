/* The objects in a cave. */
#ifndef ENGINE_CAVE_DRESSING_H
#define ENGINE_CAVE_DRESSING_H

#include "engine/cave/skeleton.h"

/* Adds the debris and the artifacts to a world that has its indexed mesh and its missions. Every edge stays open to the
 * robot. `reachable` has a flag for each edge. Adds the number of pieces of debris to `obstacles`. */
bool cave_dress(const Skeleton *skeleton, const CaveSpec *spec, const bool *reachable, Run *run, World *world,
                size_t *obstacles);

#endif
