/* The hallway rule (algorithm 1), cycle prevention (algorithm 4), and irregular hallways. */
#ifndef ENGINE_INDOOR_HALLWAYS_H
#define ENGINE_INDOOR_HALLWAYS_H

#include "engine/indoor/plan.h"

/* Cells from one hallway to the next. A spacing of the whole map puts the second hallway on its far edge. */
static inline Tile hallway_spacing(const IndoorSpec *spec)
{
    return (Tile){(int)lesser(spec->hallway_spacing[0], spec->size[0] - 1),
                  (int)lesser(spec->hallway_spacing[1], spec->size[1] - 1)};
}

void hallways_lay(Plan *plan, const IndoorSpec *spec);

/* The loops that a robot can drive without entering a room. */
bool hallways_count_loops(const Plan *plan, Run *run, size_t *loops);

/* Two by two cells of hallway. Each is a loop of the graph that goes round nothing. */
size_t hallways_count_squares(const Plan *plan);

#endif
