/* Removes a mesh's stray components, and repairs or computes its normals. */
#ifndef ENGINE_GEOMETRY_MESH_CLEANUP_H
#define ENGINE_GEOMETRY_MESH_CLEANUP_H

#include "engine/geometry/mesh/mesh.h"

/* Keeps only the connected component with the most vertices, because the others are floating rock and sealed pockets of
 * air. Also replaces each normal that disagrees with the faces around its vertex by their average normal. Such normals
 * occur on features that are one cell thin. */
bool mesh_clean_up(Mesh *mesh, Run *run);

/* Allocates new normals. Each is the average normal of the faces around its vertex, weighted by area. */
bool mesh_smooth_normals(Mesh *mesh, Run *run);

#endif
