/* Lorensen and Cline's marching cubes, with each case computed instead of read from a table.
 *
 * On each face of the cube, a line segment (a "cut") separates each group of consecutive air corners from the rock
 * corners. The cuts depend only on that face, so two cubes agree on the face that they share, and the surface is
 * closed. The cuts link up into polygons, which are split into triangles. No diagonal of a polygon may lie in a face of
 * the cube, because the neighbouring cube might choose the same diagonal.
 *
 * In the result, air is connected only along the grid's edges, while rock is also connected across the diagonals of
 * faces. */
#include "engine/geometry/field/cube_cases.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>

enum {
    EDGE_NAMES = 24,
    NO_EDGE = 0xFF,
    MAX_SIDES = CUBE_MAX_TRIANGLES + 2,
    FORBIDDEN = 1000, /* a higher cost than that of any set of allowed diagonals */
};

typedef struct Polygon {
    uint8_t edges[MAX_SIDES];
    int count;
    int apex[MAX_SIDES][MAX_SIDES]; /* the third corner of the triangle on the chord between two corners */
} Polygon;

static uint8_t edge_between(unsigned a, unsigned b)
{
    return (uint8_t)(8 * ((a ^ b) >> 1) + (a & b));
}

/* Sets next[e] to the edge at the other end of the cut that starts on edge e. */
static void cut_face(unsigned air, unsigned axis, unsigned side, uint8_t *next)
{
    unsigned u = 1U << (axis + 2 - side) % 3, v = 1U << (axis + 1 + side) % 3, base = side << axis;
    unsigned ring[4] = {base, base | u, base | u | v, base | v}; /* counter-clockwise from outside */

    for (unsigned last = 0; last < 4; last++) {
        if (!(air >> ring[last] & 1) || air >> ring[(last + 1) % 4] & 1)
            continue;
        unsigned first = last;
        while (air >> ring[(first + 3) % 4] & 1)
            first = (first + 3) % 4;
        next[edge_between(ring[last], ring[(last + 1) % 4])] = edge_between(ring[(first + 3) % 4], ring[first]);
    }
}

/* Returns the squared distance, in half cells, between the midpoints of two edges, or FORBIDDEN if both edges are on
 * one face of the cube. */
static int diagonal_cost(unsigned a, unsigned b)
{
    int cost = 0;

    for (unsigned axis = 0; axis < 3; axis++) {
        int first = a / 8 == axis ? 1 : 2 * (int)(a >> axis & 1), second = b / 8 == axis ? 1 : 2 * (int)(b >> axis & 1);
        if (first == second && first != 1)
            return FORBIDDEN;
        cost += (first - second) * (first - second);
    }
    return cost;
}

/* Finds the triangulation with the shortest diagonals, by dynamic programming over chords. */
static void choose_diagonals(Polygon *polygon)
{
    int cost[MAX_SIDES][MAX_SIDES] = {0};

    for (int span = 2; span < polygon->count; span++) {
        for (int from = 0, to = span; to < polygon->count; from++, to++) {
            int best = from + 1;
            for (int apex = from + 2; apex < to; apex++)
                if (cost[from][apex] + cost[apex][to] < cost[from][best] + cost[best][to])
                    best = apex;
            polygon->apex[from][to] = best;
            cost[from][to] = cost[from][best] + cost[best][to];
            if (span < polygon->count - 1)
                cost[from][to] += diagonal_cost(polygon->edges[from], polygon->edges[to]);
        }
    }
    assert(cost[0][polygon->count - 1] < FORBIDDEN);
}

static void add_triangles(const Polygon *polygon, int from, int to, CubeCase *result) /* NOLINT(misc-no-recursion) */
{
    if (to - from < 2)
        return;

    int apex = polygon->apex[from][to];
    assert(result->triangle_count < CUBE_MAX_TRIANGLES);
    memcpy(result->edges[result->triangle_count++],
           (uint8_t[]){polygon->edges[from], polygon->edges[apex], polygon->edges[to]}, 3);
    add_triangles(polygon, from, apex, result);
    add_triangles(polygon, apex, to, result);
}

CubeCase cube_case(unsigned air)
{
    CubeCase result = {0};
    uint8_t next[EDGE_NAMES];

    assert(air < CUBE_CASES);
    memset(next, NO_EDGE, sizeof next);
    for (unsigned face = 0; face < 6; face++)
        cut_face(air, face / 2, face % 2, next);

    /* Follow the cuts round each polygon, and triangulate it. */
    for (unsigned start = 0; start < EDGE_NAMES; start++) {
        if (next[start] == NO_EDGE)
            continue;
        Polygon polygon = {0};
        for (uint8_t edge = (uint8_t)start, following; (following = next[edge]) != NO_EDGE; edge = following) {
            assert(polygon.count < MAX_SIDES);
            polygon.edges[polygon.count++] = edge;
            next[edge] = NO_EDGE;
        }
        choose_diagonals(&polygon);
        add_triangles(&polygon, 0, polygon.count - 1, &result);
    }
    return result;
}
