/* The triangles that marching cubes puts in a cube, for each pattern of air and rock at its corners. */
#ifndef ENGINE_GEOMETRY_FIELD_CUBE_CASES_H
#define ENGINE_GEOMETRY_FIELD_CUBE_CASES_H

#include <stdint.h>

enum {
    CUBE_CASES = 256,
    CUBE_MAX_TRIANGLES = 5,
};

/* Corner c of a cube lies at (c & 1, c >> 1 & 1, c >> 2). The number of an edge is 8 * its axis + its lower corner. */
typedef struct CubeCase {
    uint8_t triangle_count;
    uint8_t edges[CUBE_MAX_TRIANGLES][3]; /* counter-clockwise as seen from the air */
} CubeCase;

/* Bit c of `air` is set if corner c is air. */
CubeCase cube_case(unsigned air);

#endif
