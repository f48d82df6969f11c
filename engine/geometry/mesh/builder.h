/* Collects faces of several materials, in any order, into a mesh with one part for each material. */
#ifndef ENGINE_GEOMETRY_MESH_BUILDER_H
#define ENGINE_GEOMETRY_MESH_BUILDER_H

#include "engine/geometry/mesh/mesh.h"

/* Faces are given twice: once to count them, and once to write them, straight to their place. */
typedef struct MeshBuilder {
    Mesh *mesh;
    MeshPart *parts; /* by material: where this builder's faces start, and how many it has been given */
} MeshBuilder;

/* Calls mesh_add_face for every face of one item, the same way each time. Called from many threads. */
typedef void FaceSource(const void *context, size_t item, MeshBuilder *builder);

/* Within a material, faces come in the order of their items. */
bool mesh_build(const Material *materials, size_t material_count, FaceSource *source, const void *context,
                size_t item_count, Run *run, Mesh *mesh);

/* A convex polygon, counter-clockwise from the air. With `normals` NULL it is shaded flat. */
void mesh_add_face(MeshBuilder *builder, unsigned material, const Vec3 *corners, const Vec3 *normals, unsigned count);

#endif
