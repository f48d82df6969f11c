/* Finds the connected components of a mesh. Call components_begin, then components_add_span for each span of
 * mesh_visit_spans, and then components_finish. */
#ifndef ENGINE_GEOMETRY_MESH_COMPONENTS_H
#define ENGINE_GEOMETRY_MESH_COMPONENTS_H

#include "engine/geometry/mesh/spans.h"

typedef struct Components {
    uint32_t *parents; /* the union-find parent of each vertex (see sets.h); the caller frees it */
    atomic_size_t count;
    struct Bridges *bridges;
} Components;

bool components_begin(Components *components, const Mesh *mesh, Run *run);
void components_add_span(Components *components, const Span *span);

/* Joins the components across spans. `parents` and `count` are correct only after this call. */
void components_finish(Components *components, const Mesh *mesh, Run *run);

#endif
