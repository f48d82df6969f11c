/* The steps that lay out a floor plan. A generated plan gets hallways, then rooms, then doors. A plan that the spec
 * draws comes from pieces_lay instead. */
#ifndef ENGINE_INDOOR_LAYOUT_LAYOUT_H
#define ENGINE_INDOOR_LAYOUT_LAYOUT_H

#include "engine/indoor/plan.h"

/* Returns the number of cells from one hallway to the next. A spacing as large as the map puts the second hallway on
 * the map's far edge. */
static inline Tile hallway_spacing(const IndoorSpec *spec)
{
    return (Tile){(int)lesser(spec->hallway_spacing[0], spec->size[0] - 1),
                  (int)lesser(spec->hallway_spacing[1], spec->size[1] - 1)};
}

/* Lays the hallways (the paper's algorithm 1). If the spec asks, blocks their cycles (algorithm 4) or makes them
 * irregular. */
void hallways_lay(Plan *plan, const IndoorSpec *spec);

/* Counts the loops that a robot can drive without entering a room. */
bool hallways_count_loops(const Plan *plan, Run *run, size_t *loops);

/* Counts the squares of two by two hallway cells. Each is a loop in the graph that encloses no obstacle. */
size_t hallways_count_squares(const Plan *plan);

/* Fills the cells between the hallways with rooms (algorithm 2, with equations 2 and 3). library_rate must have run. A
 * cell where no room fits stays solid. Fails with WW_INFEASIBLE if no room fits anywhere. */
bool rooms_place(Plan *plan, const IndoorSpec *spec, const Library *library, Run *run);

/* Puts a door in the middle of each side of each room, with the spec's `doorway_probability` (algorithm 3). Outer walls
 * get no doors. */
bool doors_add_random(Plan *plan, const IndoorSpec *spec, Run *run);

/* Adds the fewest doors that connect all rooms and hallways. If solid cells make that impossible, stores in `cut_off` a
 * cell that cannot be reached from the first open cell. Otherwise stores (-1, -1). */
bool doors_connect(Plan *plan, Run *run, Tile *cut_off);

/* Makes the plan that the spec's `pieces` draw, with its doors, and fills in the spec's `size` if it is absent. Fails
 * with WW_BAD_SPEC if the drawing is wrong. */
bool pieces_lay(IndoorSpec *spec, const Library *library, Run *run, Plan *plan);

#endif
