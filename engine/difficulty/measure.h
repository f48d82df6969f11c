/* Measuring a finished world's difficulty, and recording it (see score_record). Nothing here reads the spec. */
#ifndef ENGINE_DIFFICULTY_MEASURE_H
#define ENGINE_DIFFICULTY_MEASURE_H

#include "engine/difficulty/score.h"

/* Measures tunnels and caves. The world must still have its mesh index. `obstacles` is the number of rocks or
 * speleothems. */
bool measure_passages(size_t obstacles, const Scale *scale, Run *run, World *world);

/* `empty_loops` is the number of loops in the graph that enclose no wall, such as those within a wide hallway. They do
 * not count as loops. */
bool measure_building(size_t rooms, size_t empty_loops, Run *run, World *world);

bool measure_ground(Run *run, World *world);

#endif
