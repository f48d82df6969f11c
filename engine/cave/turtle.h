/* Turtle graphics: turning the L-system's symbols into a skeleton. */
#ifndef ENGINE_CAVE_TURTLE_H
#define ENGINE_CAVE_TURTLE_H

#include "engine/cave/skeleton.h"

/* `symbols` must have balanced brackets. Fails with WW_INFEASIBLE if the turtle never moves. */
bool turtle_draw(const char *symbols, const CaveSpec *spec, Run *run, Skeleton *skeleton);

#endif
