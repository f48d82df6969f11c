/* Mesh simplification with a guaranteed bound on the error. */
#ifndef ENGINE_GEOMETRY_MESH_SIMPLIFY_H
#define ENGINE_GEOMETRY_MESH_SIMPLIFY_H

#include "engine/geometry/mesh/collapse.h"
#include "engine/geometry/mesh/index.h"

typedef struct SimplifyLimits {
    CollapseError error;

    /* Whether a new triangle may be used. Called from many threads. May be NULL. */
    TriangleVisitor *allows;
    void *context;
} SimplifyLimits;

/* The original must be an oriented 2-manifold, closed or not. The result uses a subset of its vertices, and has the
 * same topology and border. No new face crosses another face, or is flipped relative to the original. The result has
 * normals, but no parts. This function uses all of the progress that remains in the run's scope. */
bool mesh_simplify(const Mesh *original, SimplifyLimits limits, Run *run, Mesh *result);

#endif
