/* Finishing a mesh. */
#ifndef ENGINE_GEOMETRY_MESH_CLEANUP_H
#define ENGINE_GEOMETRY_MESH_CLEANUP_H

#include "engine/geometry/mesh/mesh.h"

/* Of several closed surfaces, keeps the one with the most vertices; the others are floating rock and sealed pockets.
 * Where a normal points away from the faces around it, as it can on a feature one cell thin, uses theirs instead. */
bool mesh_clean_up(Mesh *mesh, Run *run);

/* Gives a mesh that has no normals those of the faces around each vertex, weighted by area. */
bool mesh_smooth_normals(Mesh *mesh, Run *run);

#endif
