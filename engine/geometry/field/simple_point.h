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

static inline uint32_t dilate_x(uint32_t set)
{
    return set | (set & ~(uint32_t)LOW_X) >> 1 | (set & ~((uint32_t)LOW_X << 2)) << 1;
}

static inline uint32_t dilate_y(uint32_t set)
{
    return set | (set & ~(uint32_t)LOW_Y) >> 3 | (set & ~((uint32_t)LOW_Y << 6)) << 3;
}

static inline uint32_t dilate_z(uint32_t set)
{
    return (set | set >> 9 | set << 9) & ALL;
}

static inline uint32_t dilate_as_air(uint32_t set)
{
    return dilate_x(set) | dilate_y(set) | dilate_z(set);
}

static inline uint32_t dilate_as_rock(uint32_t set)
{
    return dilate_y(dilate_x(set)) | dilate_z(dilate_x(set) | dilate_y(set));
}

/* The pieces of `set` within a number of steps from the centre. */
static inline int count_components(uint32_t set, uint32_t (*dilate)(uint32_t), int steps)
{
    uint32_t near = CENTRE;
    int components = 0;

    while (steps-- > 0)
        near = dilate(near) & set;
    for (; near; components++) {
        uint32_t component = near & -near;
        for (uint32_t larger; (larger = dilate(component) & near) != component;)
            component = larger;
        near &= ~component;
    }
    return components;
}

/* Whether the centre, as air, joins this many pieces of the air round it and leaves the rock in one piece. At 1 it is a
 * simple point, and changes nothing. At 2 it is a neck: it closes a loop, or holds on a pocket. */
static inline bool centre_joins(uint32_t air, int components)
{
    return count_components(air & ~(uint32_t)CENTRE, dilate_as_air, 3) == components
        && count_components(ALL & ~(air | CENTRE), dilate_as_rock, 2) == 1;
}

#endif
