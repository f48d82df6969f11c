/* Finds which vertices of a mesh hang together, in the course of a visit to its spans. */
#ifndef ENGINE_GEOMETRY_PIECES_H
#define ENGINE_GEOMETRY_PIECES_H

#include "engine/geometry/spans.h"

typedef struct Pieces {
    uint32_t *parents; /* of each vertex, for sets_root; the caller frees it */
    atomic_size_t count;
    struct Bridges *bridges;
} Pieces;

bool pieces_begin(Pieces *pieces, const Mesh *mesh, Run *run);
void pieces_add_span(Pieces *pieces, const Span *span);

/* Call it once every span has been added. */
void pieces_finish(Pieces *pieces, const Mesh *mesh, Run *run);

#endif
