/* Tests how one sample affects the topology of the air, from its 26 neighbours, after Bertrand, "Simple points,
 * topological numbers and geodesic neighborhoods in cubic grids". Air is 6-connected and rock is 18-connected, which
 * matches the surface that cube_cases.c makes. */
#ifndef ENGINE_GEOMETRY_FIELD_SIMPLE_POINT_H
#define ENGINE_GEOMETRY_FIELD_SIMPLE_POINT_H

#include <stdbool.h>
#include <stdint.h>

/* A set of samples in a 3 x 3 x 3 neighbourhood is a bit mask, in which sample (x, y, z) is bit x + 3 y + 9 z. */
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

/* Counts the connected components of the part of `set` that can be reached from the centre in `steps` steps. */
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

/* Returns whether the centre, if it is air, joins exactly this many components of the surrounding air and leaves the
 * surrounding rock connected. With 1 component it is a simple point, which does not change the topology. With 2 it is a
 * neck: it closes a loop, or is the only link to a pocket of air. */
static inline bool centre_joins(uint32_t air, int components)
{
    return count_components(air & ~(uint32_t)CENTRE, dilate_as_air, 3) == components
        && count_components(ALL & ~(air | CENTRE), dilate_as_rock, 2) == 1;
}

#endif
