/* Junction distances and point clouds, computed from a world's axes (the centre lines of its tunnels) and its graph. */
#ifndef ENGINE_WORLD_AXES_H
#define ENGINE_WORLD_AXES_H

#include "engine/geometry/shapes/point_cloud.h"
#include "engine/world/world.h"

/* Returns an array in the run's memory. For each axis point, it holds the `distance` of the next junction along the
 * same tunnel, or infinity if there is none. NULL means that the run has failed. */
double *axes_find_junctions(const World *world, Run *run);

/* Makes the point cloud of the tunnel paper (see engine/tunnel/tunnel.c): rings round the axes, with about `spacing`
 * metres between points. Each point is where a ray from the axis hits the surface. So a point that would be below the
 * floor lies on the floor, and a point that would be inside another tunnel is left out. Rays in all directions fill the
 * gaps at the tunnels' ends and at junctions. */
bool axes_cast_rings(const World *world, double spacing, WallFinder *find, const void *surface, Run *run,
                     PointCloud *cloud);

#endif
