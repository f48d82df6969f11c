/* A spatial index of a mesh's triangles, for box queries and ray casts. */
#ifndef ENGINE_GEOMETRY_MESH_INDEX_H
#define ENGINE_GEOMETRY_MESH_INDEX_H

#include "engine/geometry/mesh/mesh.h"

enum {
    MESH_INDEX_MAX_LEVELS = 12
};

typedef struct MeshIndex {
    const Mesh *mesh;
    struct Bounds *boxes;                     /* level after level, from the leaves up */
    size_t starts[MESH_INDEX_MAX_LEVELS + 1]; /* where each level starts in `boxes` */
    int levels;
} MeshIndex;

/* The mesh must outlive the index and must not change. Searches are fast if consecutive triangles lie near each
 * other. */
bool mesh_index_build(const Mesh *mesh, Run *run, MeshIndex *index);
void mesh_index_free(MeshIndex *index, Run *run);

/* Return false to end the search. */
typedef bool TriangleVisitor(void *context, const Vec3 corners[3]);

/* Visits each triangle whose bounding box overlaps `box`. Returns false if the visitor did. */
bool mesh_index_visit(const MeshIndex *index, Box box, TriangleVisitor *visit, void *context);

/* The same, for a visitor that needs to know which triangle it is given. */
typedef bool TriangleNumberVisitor(void *context, const Mesh *mesh, size_t triangle);
bool mesh_index_visit_numbers(const MeshIndex *index, Box box, TriangleNumberVisitor *visit, void *context);

typedef struct Hit {
    double distance; /* m; infinite if nothing was hit */
    bool from_air;   /* the ray hit the front of the face */
    Vec3 normal;     /* of the face that was hit; not normalised */
} Hit;

/* Returns the first hit on the segment from one point to another. */
Hit mesh_index_cast(const MeshIndex *index, Vec3 from, Vec3 to);

#endif
