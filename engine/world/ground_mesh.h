/* The mesh of a world that is stored as a height field. */
#ifndef ENGINE_WORLD_GROUND_MESH_H
#define ENGINE_WORLD_GROUND_MESH_H

#include "engine/world/world.h"

extern const Material ground_material;

/* Sets `meshed` to a shallow copy of the world. If the world has TRAIT_GROUND, the copy also gets a checked mesh, which
 * is in the run's memory. */
bool world_mesh(const World *world, Run *run, World *meshed);

#endif
