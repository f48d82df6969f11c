/* The paper's roughness classes (section 2.3). */
#ifndef ENGINE_TERRAIN_ROUGHNESS_H
#define ENGINE_TERRAIN_ROUGHNESS_H

#include "engine/terrain/spec.h"
#include "engine/world/ground.h"

/* Classes each sample by the steepest rise over run to its eight neighbours, and closes the rougher classes with a
 * disk. `shares` gets each class's part of the area inside the border, before closing. */
bool roughness_classify(const TerrainSpec *spec, Run *run, Ground *ground, double shares[ROUGHNESS_CLASSES]);

#endif
