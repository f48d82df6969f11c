/* The guarantees that every world gives. */
#ifndef ENGINE_WORLD_CHECK_H
#define ENGINE_WORLD_CHECK_H

#include "engine/world/world.h"

/* Checks the guarantees on the finished mesh or height field, and records them in `world->checks`. It trusts none of
 * the generator's working data, except for the mesh's index, which it uses if there is one and then frees. A world that
 * breaks a guarantee fails with WW_INTERNAL. */
bool world_check(World *world, Run *run);

#endif
