/* Removes vertices from a mesh by edge collapses, and keeps a record from which any of them can be put back. */
#ifndef ENGINE_GEOMETRY_MESH_COLLAPSE_H
#define ENGINE_GEOMETRY_MESH_COLLAPSE_H

#include "engine/geometry/mesh/mesh.h"

#define MIN_TRIANGLE_WIDTH 1e-3 /* m: a narrower triangle could flip when its corners are rounded for a text file */

/* How far, in metres, a removed vertex may lie from the surface that remains. */
typedef struct CollapseError {
    double floors; /* for a vertex whose normal is within 37 degrees of up */
    double elsewhere;
} CollapseError;

typedef struct Collapses {
    /* By vertex: NO_INDEX if it is still there. Otherwise the place in `rings` where the list of its last neighbours
     * starts. The first of them is the one that it was merged into, and NO_INDEX ends the list. */
    uint32_t *ring_starts;
    Indices rings;
} Collapses;

/* The mesh must be an oriented 2-manifold, closed or not, and is not changed. The surface that remains has the same
 * topology and border. This function reports its progress as that of the current stage. False means that the run has
 * failed. */
bool collapses_find(const Mesh *mesh, CollapseError error, Run *run, Collapses *collapses);

/* Returns the remaining vertex that a vertex of the mesh has become. A triangle of the mesh remains if its corners
 * have become three different vertices. */
static inline uint32_t collapses_follow(const Collapses *collapses, uint32_t vertex)
{
    while (collapses->ring_starts[vertex] != NO_INDEX)
        vertex = collapses->rings.items[collapses->ring_starts[vertex]];
    return vertex;
}

/* Undoes the last collapse that moved a vertex of the mesh, if there was one, and all later collapses that depend on
 * it. The error and the topology still hold. Each triangle that this changes has a corner among the vertices that come
 * back, which are appended to `restored`, some more than once. False means that the run has failed. */
bool collapses_undo(Collapses *collapses, uint32_t vertex, Indices *restored, Run *run);

void collapses_free(Collapses *collapses, Run *run);

#endif
