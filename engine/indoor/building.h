/* The steps that turn a floor plan into a building, in the order in which they run. */
#ifndef ENGINE_INDOOR_BUILDING_H
#define ENGINE_INDOOR_BUILDING_H

#include "engine/indoor/plan.h"
#include "engine/world/world.h"

/* Fills the rooms: first victims and hazards, then the furniture around them. The robot can still reach every door,
 * every victim and each room's `inside`.
 *
 * Fails with WW_INFEASIBLE if the spec gives a number of `victims` or `hazards` that does not fit. If it gives none,
 * places as many of the default number as fit, and writes that number to the spec. */
bool contents_place(Plan *plan, IndoorSpec *spec, Run *run);

/* Builds the plan in three dimensions, and sets the world's mesh, solids and bounds. */
bool building_extrude(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

#endif
