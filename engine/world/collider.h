/* A coarser surface for physics engines, which slow down on dense triangles. */
#ifndef ENGINE_WORLD_COLLIDER_H
#define ENGINE_WORLD_COLLIDER_H

#include "engine/geometry/mesh/collapse.h"
#include "engine/world/world.h"

/* Returns how far a vertex of the world's mesh may lie from the collider. */
CollapseError collider_error(const World *world);

/* Makes the collider in the run's memory. It has one part for the shell, and one for any objects outside buildings. It
 * has passed the same checks as the mesh, including those of the routes. Open ground that has no mesh yet (see
 * world_mesh) gets only its objects. */
bool world_collider(const World *world, Run *run, Mesh *collider);

#endif
