#include "engine/geometry/mesh/spans.h"

#include <assert.h>
#include <string.h>

#include "engine/core/parallel.h"

/* Consecutive triangles that all have a corner in the same span. */
typedef struct TriangleRange {
    uint32_t first, end;
    uint32_t earlier; /* the index of the span's previous range, or 0 for none */
} TriangleRange;

/* The linked list of one span's ranges. */
typedef struct Chain {
    uint32_t last; /* the index of the last range, or 0 for none */
    uint32_t triangle_count;
} Chain;

typedef struct Traversal {
    const Mesh *mesh;
    Run *run;
    SpanVisitor *visit;
    void *context;
    Chain *chains; /* one for each span */
    ARRAY(TriangleRange) ranges;
} Traversal;

static bool add_range(Traversal *traversal, uint32_t span, uint32_t first, uint32_t end)
{
    Chain *chain = &traversal->chains[span];
    uint32_t earlier = chain->last;

    chain->triangle_count += end - first;
    if (earlier && traversal->ranges.items[earlier].end == first) {
        traversal->ranges.items[earlier].end = end;
        return true;
    }
    chain->last = (uint32_t)traversal->ranges.count;
    return array_push(traversal->run, &traversal->ranges, (TriangleRange){first, end, earlier});
}

static bool lies_within(const Triangle *triangle, uint32_t span)
{
    uint32_t first = span * SPAN_SIZE;

    return ((triangle->corners[0] ^ first) | (triangle->corners[1] ^ first) | (triangle->corners[2] ^ first))
         < SPAN_SIZE;
}

static bool list_ranges(Traversal *traversal)
{
    const Triangle *triangles = traversal->mesh->triangles;
    uint32_t count = (uint32_t)traversal->mesh->triangle_count;
    bool listed = array_push(traversal->run, &traversal->ranges, (TriangleRange){0});

    for (uint32_t first = 0, end, step = 0; listed && first < count; first = end, step++) {
        const uint32_t *corners = triangles[first].corners;
        uint32_t a = corners[0] / SPAN_SIZE, b = corners[1] / SPAN_SIZE, c = corners[2] / SPAN_SIZE;

        for (end = first + 1; end < count && lies_within(&triangles[end], a);)
            end++;
        listed = add_range(traversal, a, first, end) && (b == a || add_range(traversal, b, first, first + 1))
              && (c == a || c == b || add_range(traversal, c, first, first + 1))
              && run_poll_periodically(traversal->run, step);
    }
    return listed;
}

static void visit_span(void *context, size_t index, size_t end)
{
    const Traversal *traversal = context;
    const Chain *chain = &traversal->chains[index];
    size_t first = index * SPAN_SIZE, left = traversal->mesh->vertex_count - first, unfilled = chain->triangle_count;
    Triangle *triangles = run_alloc_raw(traversal->run, unfilled, sizeof *triangles);

    (void)end;
    if (!triangles)
        return;
    for (uint32_t i = chain->last; i; i = traversal->ranges.items[i].earlier) {
        TriangleRange range = traversal->ranges.items[i];
        unfilled -= range.end - range.first;
        memcpy(&triangles[unfilled], &traversal->mesh->triangles[range.first],
               (range.end - range.first) * sizeof *triangles);
    }
    assert(unfilled == 0);
    traversal->visit(traversal->context,
                     &(Span){traversal->mesh, traversal->run, (uint32_t)first,
                             left < SPAN_SIZE ? (uint32_t)left : SPAN_SIZE, triangles, chain->triangle_count});
    run_free(traversal->run, triangles);
}

bool mesh_visit_spans(const Mesh *mesh, Run *run, SpanVisitor *visit, void *context)
{
    Traversal traversal = {mesh, run, visit, context, .chains = run_alloc(run, mesh_span_count(mesh), sizeof(Chain))};
    bool done = traversal.chains && list_ranges(&traversal)
             && parallel_for(run, mesh_span_count(mesh), 1, visit_span, &traversal);

    run_free(run, traversal.chains);
    run_free(run, traversal.ranges.items);
    return done;
}
