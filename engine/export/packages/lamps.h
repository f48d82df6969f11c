/* Where to hang lights in a world that the sun cannot reach. */
#ifndef ENGINE_EXPORT_PACKAGES_LAMPS_H
#define ENGINE_EXPORT_PACKAGES_LAMPS_H

#include "engine/world/world.h"

#define LAMP_RANGE 25.0 /* m */

/* The way that sunlight travels: from the north-west, as in preview.png. */
#define SUNLIGHT ((Vec3){0.45, -0.45, -0.77})

/* Up to `most` lamps along the first mission's route, from its start on; none under an open sky. */
bool lamps_place(const World *world, size_t max_lamps, Run *run, Points *lamps);

#endif
