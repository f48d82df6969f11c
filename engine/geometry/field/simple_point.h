/* What one sample means to the topology of the air, judged from the 26 round it, after Bertrand, "Simple points,
 * topological numbers and geodesic neighborhoods in cubic grids". Air is joined to 6 neighbours and rock to 18, which
 * is what cube_cases.c gives the surface. */
#ifndef ENGINE_GEOMETRY_FIELD_SIMPLE_POINT_H
#define ENGINE_GEOMETRY_FIELD_SIMPLE_POINT_H

#include <stdbool.h>
#include <stdint.h>

/* Sets of the 3 x 3 x 3 samples round one, as bit x + 3 y + 9 z. */
enum {
    CENTRE = 1 << 13,
    ALL = (1 << 27) - 1,
    LOW_X = 0111111111,
    LOW_Y = 0007007007,
};

static inline uint32_t spread_x(uint32_t set)
{
    return set | (set & ~(uint32_t)LOW_X) >> 1 | (set & ~((uint32_t)LOW_X << 2)) << 1;
}

static inline uint32_t spread_y(uint32_t set)
{
    return set | (set & ~(uint32_t)LOW_Y) >> 3 | (set & ~((uint32_t)LOW_Y << 6)) << 3;
}

static inline uint32_t spread_z(uint32_t set)
{
    return (set | set >> 9 | set << 9) & ALL;
}

static inline uint32_t spread_as_air(uint32_t set)
{
    return spread_x(set) | spread_y(set) | spread_z(set);
}

static inline uint32_t spread_as_rock(uint32_t set)
{
    return spread_y(spread_x(set)) | spread_z(spread_x(set) | spread_y(set));
}

/* The pieces of `set` within a number of steps from the centre. */
static inline int count_pieces(uint32_t set, uint32_t (*spread)(uint32_t), int steps)
{
    uint32_t near = CENTRE;
    int pieces = 0;

    while (steps-- > 0)
        near = spread(near) & set;
    for (; near; pieces++) {
        uint32_t piece = near & -near;
        for (uint32_t larger; (larger = spread(piece) & near) != piece;)
            piece = larger;
        near &= ~piece;
    }
    return pieces;
}

/* Whether the centre, as air, joins this many pieces of the air round it and leaves the rock in one piece. At 1 it is a
 * simple point, and changes nothing. At 2 it is a neck: it closes a loop, or holds on a pocket. */
static inline bool centre_joins(uint32_t air, int pieces)
{
    return count_pieces(air & ~(uint32_t)CENTRE, spread_as_air, 3) == pieces
        && count_pieces(ALL & ~(air | CENTRE), spread_as_rock, 2) == 1;
}

#endif
