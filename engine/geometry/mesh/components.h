/* Finds which vertices of a mesh hang together, in the course of a visit to its spans. */
#ifndef ENGINE_GEOMETRY_MESH_COMPONENTS_H
#define ENGINE_GEOMETRY_MESH_COMPONENTS_H

#include "engine/geometry/mesh/spans.h"

typedef struct Components {
    uint32_t *parents; /* of each vertex, for sets_root; the caller frees it */
    atomic_size_t count;
    struct Bridges *bridges;
} Components;

bool components_begin(Components *components, const Mesh *mesh, Run *run);
void components_add_span(Components *components, const Span *span);

/* Call it once every span has been added. */
void components_finish(Components *components, const Mesh *mesh, Run *run);

#endif
