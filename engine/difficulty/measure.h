/* Measuring a finished world's difficulty, and recording it (see score_record). Nothing here reads the spec. */
#ifndef ENGINE_DIFFICULTY_MEASURE_H
#define ENGINE_DIFFICULTY_MEASURE_H

#include "engine/difficulty/score.h"

/* Tunnels and caves. `obstacles` counts the rocks or the speleothems. */
bool measure_passages(size_t obstacles, const Scale *scale, Run *run, World *world);

/* `empty_loops` counts the loops of the graph that go round nothing. */
bool measure_building(size_t rooms, size_t empty_loops, Run *run, World *world);

bool measure_ground(Run *run, World *world);

#endif
