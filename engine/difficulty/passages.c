#include "engine/difficulty/measure.h"
#include "engine/difficulty/ring.h"
#include "engine/world/graph.h"

#include <assert.h>

enum {
    SAMPLE_STRIDE = 17 /* the area is estimated from one triangle in this many */
};

bool measure_passages(size_t obstacles, const Scale *scale, Run *run, World *world)
{
    const Graph *graph = &world->graph;
    Mesh shell = mesh_shell(&world->mesh);
    GraphShape shape;
    double climb = 0;

    assert(world->index.boxes);
    if (!graph_measure(graph, run, &shape))
        return false;
    for (const Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++)
        climb += fabs(graph->nodes.items[edge->to].z - graph->nodes.items[edge->from].z);

    /* Counts are per kilometre, so that they do not repeat what `size` measures. */
    double length = greater(shape.length, 1);
    Parts parts = parts_none();
    parts.size = length / SENSOR_RANGE;
    /* Where passages overlap, the area of the walls grows less than their length does. */
    parts.surface = mesh_area(&shell, SAMPLE_STRIDE) / square(SENSOR_RANGE);
    parts.loops = 1000 * (double)shape.loops / length;
    parts.dead_ends = 1000 * (double)shape.dead_ends / length;
    parts.clutter = 1000 * (double)obstacles / length;
    parts.slope = 100 * climb / length;
    parts_along_route(world, ring_on_mesh, &world->index, &parts);
    return score_record(&parts, scale, run, world);
}
