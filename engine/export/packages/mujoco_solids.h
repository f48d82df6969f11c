/* The part of a MuJoCo model that collides. Each function writes its own <asset> and <worldbody> sections, and its
 * geoms have the class `world_solid`. A failure is recorded in the run. */
#ifndef ENGINE_EXPORT_PACKAGES_MUJOCO_SOLIDS_H
#define ENGINE_EXPORT_PACKAGES_MUJOCO_SOLIDS_H

#include "engine/world/world.h"

#define MUJOCO_BASE 1.0 /* m: the thickness of the solid under a building's floor or the ground */

/* Writes the world's solids exactly, and a building's floor. */
void mujoco_write_solids(const World *world, Run *run, Output *output);

/* Write the rock round an enclosed world, as height fields or as convex pieces. */
void mujoco_write_rock_slabs(const World *world, Run *run, Output *output);
void mujoco_write_rock_pieces(const World *world, Run *run, Output *output);

#endif
