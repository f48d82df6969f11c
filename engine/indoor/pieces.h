/* A layout that the spec draws. */
#ifndef ENGINE_INDOOR_PIECES_H
#define ENGINE_INDOOR_PIECES_H

#include "engine/indoor/plan.h"

/* Makes the plan, with its doors, and settles the spec's `size`. Fails with WW_BAD_SPEC if the drawing is wrong. */
bool pieces_lay(IndoorSpec *spec, const Library *library, Run *run, Plan *plan);

#endif
