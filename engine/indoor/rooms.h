/* The room rule (algorithm 2, with equations 2 and 3), and look-alike wings. */
#ifndef ENGINE_INDOOR_ROOMS_H
#define ENGINE_INDOOR_ROOMS_H

#include "engine/indoor/plan.h"

/* Fills the cells between the hallways from a rated library. A cell where no room fits stays solid. */
bool rooms_place(Plan *plan, const IndoorSpec *spec, const Library *library, Run *run);

#endif
