/* Flights through a cave. */
#ifndef ENGINE_CAVE_MISSIONS_H
#define ENGINE_CAVE_MISSIONS_H

#include "engine/cave/spec.h"
#include "engine/world/world.h"

/* Adds the missions to a world that has its graph. Routes follow it exactly, since that is where rock cannot be. */
bool cave_missions(const CaveSpec *spec, Run *run, World *world);

#endif
