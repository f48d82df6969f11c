/* What follows from a world's axes and its graph. */
#ifndef ENGINE_WORLD_AXES_H
#define ENGINE_WORLD_AXES_H

#include "engine/geometry/shapes/point_cloud.h"
#include "engine/world/world.h"

/* For each point of the axes, the `distance` of the next junction along its tunnel; infinite if there is none. */
double *axes_find_junctions(const World *world, Run *run);

/* The tunnel paper's point cloud: rings round the axes, with about `spacing` metres between points. Each point is where
 * a ray from the axis meets the surface, so it is on the floor if it would be below it, and is missing if it would be
 * inside another tunnel. Fans of rays fill in the ends and the junctions. */
bool axes_cast_rings(const World *world, double spacing, WallFinder *find, const void *surface, Run *run, Cloud *cloud);

#endif
