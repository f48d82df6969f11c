/* Parallel union-find. Each span joins its own vertices. It saves the few triangles that reach into other spans (the
 * "bridges"), and one thread joins those at the end.
 *
 * Within a span, each triangle gives the lowest label among its corners to all three corners. So a union is needed only
 * where two different labels meet. */
#include "engine/geometry/mesh/components.h"

#include <assert.h>

#include "engine/core/sets.h"

#define UNSEEN UINT32_MAX

typedef struct Bridges {
    ARRAY(Triangle) triangles;
} Bridges;

bool components_begin(Components *components, const Mesh *mesh, Run *run)
{
    *components = (Components){.parents = run_alloc_raw(run, mesh->vertex_count, sizeof(uint32_t)),
                               .bridges = run_alloc(run, mesh_span_count(mesh), sizeof(Bridges))};
    return !run->failed;
}

static inline uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t label_or(uint32_t label, uint32_t fallback)
{
    return label == UNSEEN ? fallback : label;
}

void components_add_span(Components *components, const Span *span)
{
    Bridges *bridges = &components->bridges[span->first / SPAN_SIZE];
    uint32_t labels[SPAN_SIZE], parents[SPAN_SIZE], first = span->first;
    size_t count = 0;

    assert(first % SPAN_SIZE == 0 && span->count <= SPAN_SIZE);

    /* Labels and parents are indices within the span. */
    for (uint32_t i = 0; i < SPAN_SIZE; i++) {
        labels[i] = UNSEEN;
        parents[i] = i;
    }
    for (const Triangle *triangle = span->triangles, *end = triangle + span->triangle_count; triangle < end;
         triangle++) {
        uint32_t a = triangle->corners[0] - first, b = triangle->corners[1] - first, c = triangle->corners[2] - first;

        if ((a | b | c) >= SPAN_SIZE) {
            if (a < SPAN_SIZE && !array_push(span->run, &bridges->triangles, *triangle))
                return;
            continue;
        }
        uint32_t lowest = label_or(least(labels[a], least(labels[b], labels[c])), a);

        /* Adding one turns UNSEEN into 0, so a single branch can test whether any corner has a label above the
         * lowest. */
        if (((labels[a] + 1) | (labels[b] + 1) | (labels[c] + 1)) & ~(lowest + 1)) {
            sets_join(parents, lowest, label_or(labels[a], lowest));
            sets_join(parents, lowest, label_or(labels[b], lowest));
            sets_join(parents, lowest, label_or(labels[c], lowest));
        }
        labels[a] = labels[b] = labels[c] = lowest;
    }
    for (uint32_t i = 0; i < span->count; i++)
        parents[i] = parents[parents[i]];
    for (uint32_t i = 0; i < span->count; i++) {
        uint32_t root = parents[label_or(labels[i], i)];
        count += root == i;
        components->parents[first + i] = first + root;
    }
    components->count += count;
}

void components_finish(Components *components, const Mesh *mesh, Run *run)
{
    size_t joins = 0;

    for (const Bridges *bridges = components->bridges; bridges < components->bridges + mesh_span_count(mesh);
         bridges++) {
        for (size_t i = 0; i < bridges->triangles.count; i++) {
            const uint32_t *corners = bridges->triangles.items[i].corners;
            joins += sets_join(components->parents, corners[0], corners[1]);
            joins += sets_join(components->parents, corners[0], corners[2]);
        }
        run_free(run, bridges->triangles.items);
    }
    run_free(run, components->bridges);
    components->count -= joins;
}
