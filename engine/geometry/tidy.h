/* Clearing up after an isosurface. */
#ifndef ENGINE_GEOMETRY_TIDY_H
#define ENGINE_GEOMETRY_TIDY_H

#include "engine/geometry/mesh.h"

/* Of several closed surfaces, keeps the one with the most vertices. The others are floating rock and sealed pockets. */
bool mesh_keep_largest(Mesh *mesh, Run *run);

/* Where a normal points away from the faces around it, as it can on a feature one cell thin, uses theirs instead. */
bool mesh_mend_normals(Mesh *mesh, Run *run);

#endif
