/* A coarser surface for physics engines, which slow down on dense triangles. */
#ifndef ENGINE_WORLD_COLLIDER_H
#define ENGINE_WORLD_COLLIDER_H

#include "engine/world/world.h"

/* m that a vertex of the world's mesh may lie from the collider. */
typedef struct ColliderError {
    double floors, elsewhere;
} ColliderError;

ColliderError collider_error(const World *world);

/* The world must have its mesh. The collider is one part, and has passed the same checks, routes included. */
bool world_collider(const World *world, Run *run, Mesh *collider);

#endif
