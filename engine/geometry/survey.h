/* Measures what is right and wrong with a mesh. */
#ifndef ENGINE_GEOMETRY_SURVEY_H
#define ENGINE_GEOMETRY_SURVEY_H

#include "engine/geometry/mesh.h"

typedef struct FaceSurvey {
    size_t infinite_vertices;
    size_t flat_triangles; /* of zero area */
    size_t bad_normals;    /* not of unit length, or pointing away from the faces around them */
    double area;           /* m^2 */
    double air_volume;     /* m^3 inside, if the mesh is closed; negative if it faces outward */
} FaceSurvey;

typedef struct TopologySurvey {
    size_t irregular_vertices; /* whose triangles do not form exactly one closed fan, all facing one way */
    size_t repeated_vertices;  /* in the same place as an earlier one */
    size_t pieces;
} TopologySurvey;

bool survey_faces(const Mesh *mesh, Run *run, FaceSurvey *survey);

/* A mesh with no irregular or repeated vertices is a closed, oriented 2-manifold, and stays one when welded. */
bool survey_topology(const Mesh *mesh, Run *run, TopologySurvey *survey);

#endif
