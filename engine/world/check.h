/* The guarantees that every world gives. */
#ifndef ENGINE_WORLD_CHECK_H
#define ENGINE_WORLD_CHECK_H

#include "engine/world/world.h"

/* Proves them on the finished mesh, trusting nothing that the generator knew, and records them in `world->checks`.
 * A world that breaks one fails with WW_INTERNAL. */
bool world_check(World *world, Run *run);

#endif
