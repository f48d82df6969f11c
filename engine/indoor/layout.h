/* The steps that lay out a floor plan. A generated plan gets hallways, then rooms, then doors. A plan that the spec
 * draws comes from pieces_lay instead. */
#ifndef ENGINE_INDOOR_LAYOUT_H
#define ENGINE_INDOOR_LAYOUT_H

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

/* Fills the cells between the hallways from a rated library. A cell where no room fits stays solid. */
bool rooms_place(Plan *plan, const IndoorSpec *spec, const Library *library, Run *run);

/* Gives each side of each room its chance of a door in the middle. Outer walls get none. */
bool doors_add_random(Plan *plan, const IndoorSpec *spec, Run *run);

/* Adds the fewest doors that join all open floor. If solid cells part it, stores a cell that is cut off from the first
 * open one in `cut_off`; otherwise (-1, -1). */
bool doors_connect(Plan *plan, Run *run, Tile *cut_off);

/* Makes the plan, with its doors, and settles the spec's `size`. Fails with WW_BAD_SPEC if the drawing is wrong. */
bool pieces_lay(IndoorSpec *spec, const Library *library, Run *run, Plan *plan);

#endif
