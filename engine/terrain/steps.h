/* The steps that generate a terrain, in the order in which they run. Each takes a resolved spec. */
#ifndef ENGINE_TERRAIN_STEPS_H
#define ENGINE_TERRAIN_STEPS_H

#include "engine/geometry/heightfield/heightfield.h"
#include "engine/terrain/spec.h"
#include "engine/world/ground.h"
#include "engine/world/world.h"

/* Gives each band mean `band_offset` and range 1, multiplies them, and scales to mean 0 and `height_rms`. */
bool relief_build(const TerrainSpec *spec, Run *run, Heightfield *field);

/* Classes each sample by the steepest rise over run to its eight neighbours, and closes the rougher classes with a
 * disk. `shares` gets each class's part of the area inside the border, before closing. */
bool roughness_classify(const TerrainSpec *spec, Run *run, Ground *ground, double shares[ROUGHNESS_CLASSES]);

/* Adds exactly the missions asked for to a world that has its ground, or fails with WW_INFEASIBLE. */
bool terrain_missions(const TerrainSpec *spec, Run *run, World *world);

#endif
