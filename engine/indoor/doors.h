/* The doorway rule (algorithm 3), and the doors that it forgets. */
#ifndef ENGINE_INDOOR_DOORS_H
#define ENGINE_INDOOR_DOORS_H

#include "engine/indoor/plan.h"

/* Gives each side of each room its chance of a door in the middle. Outer walls get none. */
bool doors_add_random(Plan *plan, const IndoorSpec *spec, Run *run);

/* Adds the fewest doors that join all open floor. If solid cells part it, stores a cell that is cut off from the first
 * open one in `cut_off`; otherwise (-1, -1). */
bool doors_connect(Plan *plan, Run *run, Tile *cut_off);

#endif
