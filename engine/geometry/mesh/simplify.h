/* Simplifying a surface to a proven error. */
#ifndef ENGINE_GEOMETRY_MESH_SIMPLIFY_H
#define ENGINE_GEOMETRY_MESH_SIMPLIFY_H

#include "engine/geometry/mesh/index.h"

typedef struct SimplifyLimits {
    double error;       /* m that a vertex of the original may lie from the result */
    double floor_error; /* m, no more than `error`: the same for a vertex whose normal is within 37 degrees of up */

    /* Whether a new triangle may be used. Called from many threads. May be NULL. */
    TriangleVisitor *allows;
    void *context;
} SimplifyLimits;

/* The original must be an oriented 2-manifold, closed or not. The result uses some of its vertices, has its topology
 * and its border, and no face that turns its back on the original. It has normals, but no parts. Takes up the rest of
 * the run's progress. */
bool mesh_simplify(const Mesh *original, SimplifyLimits limits, Run *run, Mesh *result);

#endif
