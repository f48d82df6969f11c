/* The plan in three dimensions. */
#ifndef ENGINE_INDOOR_BUILDING_H
#define ENGINE_INDOOR_BUILDING_H

#include "engine/indoor/plan.h"
#include "engine/world/world.h"

/* Sets the world's mesh, solids and bounds. */
bool building_extrude(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

#endif
