/* Measures what is right and wrong with a mesh. */
#ifndef ENGINE_GEOMETRY_MESH_VALIDATION_H
#define ENGINE_GEOMETRY_MESH_VALIDATION_H

#include "engine/geometry/mesh/mesh.h"

typedef struct MeshReport {
    size_t non_finite_vertices;
    size_t zero_area_triangles; /* of zero area */
    size_t bad_normals;         /* not of unit length, or pointing away from the faces around them */
    double air_volume;          /* m^3 inside, if the mesh is closed; negative if it faces outward */

    /* The topology. With no irregular or repeated vertices, a mesh is a closed, oriented 2-manifold, even when welded.
     */
    size_t irregular_vertices; /* whose triangles do not form exactly one closed fan, all facing one way */
    size_t repeated_vertices;  /* in the same place as another that is counted instead */
    size_t components;
} MeshReport;

bool mesh_validate(const Mesh *mesh, bool with_topology, Run *run, MeshReport *report);

#endif
