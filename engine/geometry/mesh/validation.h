/* Mesh validation: counts the defects of a mesh. */
#ifndef ENGINE_GEOMETRY_MESH_VALIDATION_H
#define ENGINE_GEOMETRY_MESH_VALIDATION_H

#include "engine/geometry/mesh/mesh.h"

typedef struct MeshReport {
    size_t non_finite_vertices;
    size_t zero_area_triangles;
    size_t bad_normals; /* not of unit length, or pointing away from the faces around them */
    double air_volume;  /* m^3 inside, if the mesh is closed; negative if it faces outward */

    /* These are counted only `with_topology`. A mesh with no irregular or repeated vertices is a closed, oriented
     * 2-manifold, even after a reader welds vertices by position. */
    size_t irregular_vertices; /* whose triangles do not form exactly one closed fan, all facing one way */
    size_t repeated_vertices;  /* at the position of another vertex; n equal vertices count as n - 1 */
    size_t components;
} MeshReport;

/* Defects go in the report, and do not fail the run. False means that the run has failed. */
bool mesh_validate(const Mesh *mesh, bool with_topology, Run *run, MeshReport *report);

#endif
