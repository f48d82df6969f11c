/* Covers the back of a surface with convex pieces, for physics engines that support only convex collision shapes. */
#ifndef ENGINE_GEOMETRY_COVER_CONVEX_H
#define ENGINE_GEOMETRY_COVER_CONVEX_H

#include "engine/geometry/mesh/mesh.h"

#define COVER_THICKNESS 0.3 /* m: the thickness of a piece, where the rock is thick enough */
#define COVER_BULGE 0.02    /* m: how far a piece may stick out in front of its faces */

/* Receives one piece, which is the convex hull of the points. The points are valid only during the call. */
typedef void PieceVisitor(void *context, const Vec3 *points, size_t count);

/* Calls `visit` for each piece. The mesh must be an oriented 2-manifold. False means that the run has failed. */
bool mesh_convex_cover(const Mesh *mesh, PieceVisitor *visit, void *context, Run *run);

#endif
