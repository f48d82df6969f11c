/* The guarantees that every world gives. */
#ifndef ENGINE_WORLD_CHECK_H
#define ENGINE_WORLD_CHECK_H

#include "engine/world/world.h"

/* Proves them on the finished mesh, and records them in `world->checks`. Of all that the generator knew, it takes
 * only the mesh's index, if there is one, and frees it. A world that breaks one fails with WW_INTERNAL. */
bool world_check(World *world, Run *run);

#endif
