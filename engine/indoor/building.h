/* The steps that turn a floor plan into a building, in the order in which they run. */
#ifndef ENGINE_INDOOR_BUILDING_H
#define ENGINE_INDOOR_BUILDING_H

#include "engine/indoor/plan.h"
#include "engine/world/world.h"

/* Leaves every door, every room's `inside` and every victim within the robot's reach. Settles the spec's `victims` and
 * `hazards`: a number that it gave is met or the run fails; one left to us is as many as fit. */
bool contents_place(Plan *plan, IndoorSpec *spec, Run *run);

/* Sets the world's mesh, solids and bounds. */
bool building_extrude(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

#endif
