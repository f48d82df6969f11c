/* Filling the rooms: victims and hazards first, then the furniture round them. */
#ifndef ENGINE_INDOOR_CONTENTS_H
#define ENGINE_INDOOR_CONTENTS_H

#include "engine/indoor/plan.h"

/* Leaves every door, every room's `inside` and every victim within the robot's reach. Settles the spec's `victims` and
 * `hazards`: a number that it gave is met or the run fails; one left to us is as many as fit. */
bool contents_place(Plan *plan, IndoorSpec *spec, Run *run);

#endif
