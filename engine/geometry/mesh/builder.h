/* Collects faces of several materials, in any order, into a mesh with one part for each material. */
#ifndef ENGINE_GEOMETRY_MESH_BUILDER_H
#define ENGINE_GEOMETRY_MESH_BUILDER_H

#include "engine/geometry/mesh/mesh.h"

/* Each face is added twice: first to count it, and then to write it directly to its place in the mesh. */
typedef struct MeshBuilder {
    Mesh *mesh;
    MeshPart *parts; /* by material: where this builder's faces start, and how many it has been given */
} MeshBuilder;

/* Calls mesh_add_face for every face of one item. It is called twice for each item, from many threads, and must add the
 * same faces both times. */
typedef void FaceSource(const void *context, size_t item, MeshBuilder *builder);

/* Builds a mesh in the run's memory. Within a material, the faces are in the order of their items. A material with no
 * faces gets no part. False means that the run has failed. */
bool mesh_build(const Material *materials, size_t material_count, FaceSource *source, const void *context,
                size_t item_count, Run *run, Mesh *mesh);

/* Adds a convex polygon whose corners are counter-clockwise as seen from the air. If `normals` is NULL, it is shaded
 * flat. */
void mesh_add_face(MeshBuilder *builder, unsigned material, const Vec3 *corners, const Vec3 *normals, unsigned count);

/* Copies the parts of `objects` to the end of a mesh that belongs to the run, or is empty. */
bool mesh_append_objects(Mesh *mesh, const Mesh *objects, Run *run);

#endif
