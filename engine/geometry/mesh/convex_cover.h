/* Lining the back of a surface with convex pieces, for engines that collide nothing else. */
#ifndef ENGINE_GEOMETRY_MESH_CONVEX_COVER_H
#define ENGINE_GEOMETRY_MESH_CONVEX_COVER_H

#include "engine/geometry/mesh/mesh.h"

#define COVER_THICKNESS 0.3 /* m, where the rock is thick enough */
#define COVER_BULGE 0.02    /* m that a piece may stand proud of its faces */

/* A piece is the convex hull of its points. */
typedef void PieceVisitor(void *context, const Vec3 *points, size_t count);

/* The mesh must be an oriented 2-manifold. */
bool mesh_cover(const Mesh *mesh, PieceVisitor *visit, void *context, Run *run);

#endif
