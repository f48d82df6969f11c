/* The faces of objects, as the last parts of a mesh. */
#ifndef ENGINE_OBJECTS_FACES_H
#define ENGINE_OBJECTS_FACES_H

#include "engine/geometry/shapes/solid.h"

/* Orders solids by their paint, and otherwise keeps their order. Their triangles in a mesh then have that order too. */
bool solids_sort(Solids *solids, Run *run);

/* Appends the faces of sorted solids to a mesh that belongs to the run, or is empty. Each solid is a closed surface. */
bool solids_append_faces(const Solids *solids, Run *run, Mesh *mesh);

/* The same, but in one part, and without the solids that nothing collides with. */
bool solids_append_collider(const Solids *solids, Run *run, Mesh *mesh);

#endif
