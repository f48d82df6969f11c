#include "engine/geometry/mesh/spans.h"

#include <string.h>

#include "engine/core/parallel.h"

/* Neighbouring triangles that all touch one span. */
typedef struct Stretch {
    uint32_t first, end;
    uint32_t earlier; /* the span's stretch before this one, or 0 */
} Stretch;

typedef struct Chain {
    uint32_t last; /* stretch, or 0 */
    uint32_t triangle_count;
} Chain;

typedef struct Tour {
    const Mesh *mesh;
    Run *run;
    SpanVisitor *visit;
    void *context;
    Chain *chains; /* one for each span */
    ARRAY(Stretch) stretches;
} Tour;

static bool add_stretch(Tour *tour, uint32_t span, uint32_t first, uint32_t end)
{
    Chain *chain = &tour->chains[span];
    uint32_t earlier = chain->last;

    chain->triangle_count += end - first;
    if (earlier && tour->stretches.items[earlier].end == first) {
        tour->stretches.items[earlier].end = end;
        return true;
    }
    chain->last = (uint32_t)tour->stretches.count;
    return array_push(tour->run, &tour->stretches, (Stretch){first, end, earlier});
}

static bool lies_within(const Triangle *triangle, uint32_t span)
{
    uint32_t first = span * SPAN_SIZE;

    return ((triangle->corners[0] ^ first) | (triangle->corners[1] ^ first) | (triangle->corners[2] ^ first))
         < SPAN_SIZE;
}

static bool list_stretches(Tour *tour)
{
    const Triangle *triangles = tour->mesh->triangles;
    uint32_t count = (uint32_t)tour->mesh->triangle_count;
    bool listed = array_push(tour->run, &tour->stretches, (Stretch){0});

    for (uint32_t first = 0, end, step = 0; listed && first < count; first = end, step++) {
        const uint32_t *corners = triangles[first].corners;
        uint32_t a = corners[0] / SPAN_SIZE, b = corners[1] / SPAN_SIZE, c = corners[2] / SPAN_SIZE;

        for (end = first + 1; end < count && lies_within(&triangles[end], a);)
            end++;
        listed = add_stretch(tour, a, first, end) && (b == a || add_stretch(tour, b, first, first + 1))
              && (c == a || c == b || add_stretch(tour, c, first, first + 1)) && run_heed(tour->run, step);
    }
    return listed;
}

static void visit_span(void *context, size_t index, size_t end)
{
    const Tour *tour = context;
    const Chain *chain = &tour->chains[index];
    size_t first = index * SPAN_SIZE, left = tour->mesh->vertex_count - first, unfilled = chain->triangle_count;
    Triangle *triangles = run_alloc_raw(tour->run, unfilled, sizeof *triangles);

    (void)end;
    if (!triangles)
        return;
    for (uint32_t i = chain->last; i; i = tour->stretches.items[i].earlier) {
        Stretch stretch = tour->stretches.items[i];
        unfilled -= stretch.end - stretch.first;
        memcpy(&triangles[unfilled], &tour->mesh->triangles[stretch.first],
               (stretch.end - stretch.first) * sizeof *triangles);
    }
    tour->visit(tour->context,
                &(Span){tour->mesh, tour->run, (uint32_t)first, left < SPAN_SIZE ? (uint32_t)left : SPAN_SIZE,
                        triangles, chain->triangle_count});
    run_free(tour->run, triangles);
}

bool mesh_visit_spans(const Mesh *mesh, Run *run, SpanVisitor *visit, void *context)
{
    Tour tour = {mesh, run, visit, context, .chains = run_alloc(run, mesh_span_count(mesh), sizeof(Chain))};
    bool done = tour.chains && list_stretches(&tour) && parallel_for(run, mesh_span_count(mesh), 1, visit_span, &tour);

    run_free(run, tour.chains);
    run_free(run, tour.stretches.items);
    return done;
}
