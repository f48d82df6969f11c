/* Processes a mesh in parallel, one "span" at a time. A span is a range of consecutive vertices, together with the
 * triangles that use them.
 *
 * A sum over the triangles round each vertex then needs no lock, fits in scratch memory that stays in the cache, and is
 * added in the mesh's own order. It is fast if neighbouring vertices have nearby indices. */
#ifndef ENGINE_GEOMETRY_MESH_SPANS_H
#define ENGINE_GEOMETRY_MESH_SPANS_H

#include "engine/geometry/mesh/mesh.h"

enum {
    SPAN_SIZE = 4096 /* vertices */
};

_Static_assert((SPAN_SIZE & (SPAN_SIZE - 1)) == 0, "bit operations test whether a vertex is in a span");

typedef struct Span {
    const Mesh *mesh;
    Run *run;
    uint32_t first, count;     /* vertices */
    const Triangle *triangles; /* copies of the triangles that have a corner in the span */
    size_t triangle_count;
} Span;

static inline size_t mesh_span_count(const Mesh *mesh)
{
    return (mesh->vertex_count + SPAN_SIZE - 1) / SPAN_SIZE;
}

/* Returns a vertex's index within the span, or SPAN_SIZE if it is outside. A table with one spare item can then be
 * indexed without a branch. */
static inline uint32_t span_local_index(const Span *span, uint32_t vertex)
{
    return vertex - span->first < SPAN_SIZE ? vertex - span->first : SPAN_SIZE;
}

/* Called once for each span, from many threads, under the rules of a LoopBody. The span is valid only during the
 * call. */
typedef void SpanVisitor(void *context, const Span *span);

bool mesh_visit_spans(const Mesh *mesh, Run *run, SpanVisitor *visit, void *context);

/* For each vertex of a span, the sum of the normals of the faces around it, weighted by area. Start from all zeros. */
typedef struct NormalSums {
    float __attribute__((vector_size(16))) at[SPAN_SIZE + 1];
} NormalSums;

/* Adds a triangle's normal to the sums at its corners. Returns that normal, whose length is twice the triangle's
 * area. */
static inline Vec3 span_add_normal(const Span *span, const Triangle *triangle, NormalSums *sums)
{
    Vec3 normal = mesh_triangle_normal(span->mesh, triangle);
    typeof(sums->at[0]) lanes = {(float)normal.x, (float)normal.y, (float)normal.z};

    sums->at[span_local_index(span, triangle->corners[0])] += lanes;
    sums->at[span_local_index(span, triangle->corners[1])] += lanes;
    sums->at[span_local_index(span, triangle->corners[2])] += lanes;
    return normal;
}

static inline Vec3 normal_sum_at(const NormalSums *sums, uint32_t place)
{
    return (Vec3){sums->at[place][0], sums->at[place][1], sums->at[place][2]};
}

#endif
