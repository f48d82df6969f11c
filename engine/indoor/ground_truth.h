/* What a world tells of its building: the ground truth. */
#ifndef ENGINE_INDOOR_GROUND_TRUTH_H
#define ENGINE_INDOOR_GROUND_TRUTH_H

#include "engine/indoor/plan.h"
#include "engine/world/world.h"

/* Sets `resolved`, `metrics` and `truth`. */
bool indoor_describe(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

#endif
