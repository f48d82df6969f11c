/* A coarser surface for physics engines, which slow down on dense triangles. */
#ifndef ENGINE_WORLD_COLLIDER_H
#define ENGINE_WORLD_COLLIDER_H

#include "engine/world/world.h"

/* How far, in metres, a vertex of the world's mesh may lie from the collider. */
typedef struct ColliderError {
    double floors, elsewhere;
} ColliderError;

ColliderError collider_error(const World *world);

/* Makes the collider in the run's memory. The world must have its mesh (see world_mesh). The collider has one part, and
 * has passed the same checks as the mesh, including those of the routes. */
bool world_collider(const World *world, Run *run, Mesh *collider);

#endif
