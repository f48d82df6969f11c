/* A collider made of solid height fields, for physics engines that have no concave meshes. */
#ifndef ENGINE_WORLD_SLAB_COLLIDER_H
#define ENGINE_WORLD_SLAB_COLLIDER_H

#include "engine/geometry/cover/slabs.h"
#include "engine/world/world.h"

/* In metres. On a finer height field wheels sink, as MuJoCo gives two geoms at most 50 contacts. */
#define FINEST_SPACING 0.05

/* Covers the rock of an enclosed world, in the run's memory. No slab's top is in the robot's way on any route. This
 * function reports its progress as that of the current stage. False means that the run has failed. */
bool world_slabs(const World *world, Run *run, Slabs *slabs);

#endif
