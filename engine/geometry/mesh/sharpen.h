/* Restores the creases that marching cubes bevels. */
#ifndef ENGINE_GEOMETRY_MESH_SHARPEN_H
#define ENGINE_GEOMETRY_MESH_SHARPEN_H

#include "engine/geometry/mesh/mesh.h"

/* Moves the vertices beside a crease onto it, and leaves smooth parts as they are. The triangles stay the same, and
 * none turns over. `cell` is the side of the cubes, in metres. Call mesh_clean_up afterwards, to check the normals. */
bool mesh_sharpen(Mesh *mesh, double cell, Run *run);

#endif
