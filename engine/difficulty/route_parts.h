/* The parts of difficulty that are seen along the first mission's route. */
#ifndef ENGINE_DIFFICULTY_ROUTE_PARTS_H
#define ENGINE_DIFFICULTY_ROUTE_PARTS_H

#include "engine/difficulty/ring.h"
#include "engine/difficulty/score.h"

/* Sets the parts that are measured along the first mission's route: clearance, visibility, dispersion, width,
 * tortuosity and look_alikes. In a world with TRAIT_ENCLOSED, it also sets roughness. */
void parts_along_route(const World *world, RingCaster *cast, const void *scene, Parts *parts);

#endif
