/* The paper's random missions (section 2.3). */
#ifndef ENGINE_TERRAIN_MISSIONS_H
#define ENGINE_TERRAIN_MISSIONS_H

#include "engine/terrain/spec.h"
#include "engine/world/world.h"

/* Adds exactly the missions asked for to a world that has its ground, or fails with WW_INFEASIBLE. */
bool terrain_missions(const TerrainSpec *spec, Run *run, World *world);

#endif
