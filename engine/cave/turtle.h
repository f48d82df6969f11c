/* Drawing the L-system's symbols in space. */
#ifndef ENGINE_CAVE_TURTLE_H
#define ENGINE_CAVE_TURTLE_H

#include "engine/cave/skeleton.h"

/* `symbols` must have balanced brackets. */
bool turtle_draw(const char *symbols, const CaveSpec *spec, Run *run, Skeleton *skeleton);

#endif
