/* The mesh of a world that is stored as a height field. */
#ifndef ENGINE_WORLD_GROUND_MESH_H
#define ENGINE_WORLD_GROUND_MESH_H

#include "engine/world/world.h"

extern const Material ground_material;

/* Sets `meshed` to the world itself or, for open ground, to a shallow copy with a checked mesh in the run's memory. */
bool world_mesh(const World *world, Run *run, World *meshed);

#endif
