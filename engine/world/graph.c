#include "engine/world/graph.h"

#include "engine/core/queue.h"
#include "engine/core/sets.h"

/* Builds a linked list of the usable edges at each node. The lists hold edge ends: end 2e is the `from` of edge e, and
 * end 2e + 1 is its `to`. */
static void chain_ends(const Graph *graph, const bool *usable, uint32_t *first_ends, uint32_t *next_ends)
{
    for (size_t i = 0; i < graph->nodes.count; i++)
        first_ends[i] = NO_INDEX;
    for (uint32_t end = 0; end < 2 * graph->edges.count; end++) {
        const Edge *edge = &graph->edges.items[end / 2];
        uint32_t node = end % 2 ? edge->to : edge->from;
        if (!usable || usable[end / 2]) {
            next_ends[end] = first_ends[node];
            first_ends[node] = end;
        }
    }
}

/* Dijkstra's algorithm. */
bool graph_shortest_paths(const Graph *graph, uint32_t start, const bool *usable, Run *run, ShortestPaths *ways)
{
    uint32_t *first_ends = run_alloc_raw(run, graph->nodes.count, sizeof *first_ends);
    uint32_t *next_ends = run_alloc_raw(run, 2 * graph->edges.count, sizeof *next_ends);
    Queue queue = {0};

    ways->distances = run_alloc_raw(run, graph->nodes.count, sizeof(double));
    ways->arrival_edges = run_alloc_raw(run, graph->nodes.count, sizeof(uint32_t));
    if (run->failed || !queue_push(run, &queue, 0, start))
        return false;
    chain_ends(graph, usable, first_ends, next_ends);
    for (size_t i = 0; i < graph->nodes.count; i++) {
        ways->distances[i] = i == start ? 0 : INFINITY;
        ways->arrival_edges[i] = NO_INDEX;
    }

    while (queue.count) {
        QueueEntry here = queue_pop(&queue);
        if (here.priority > ways->distances[here.item])
            continue;
        for (uint32_t end = first_ends[here.item]; end != NO_INDEX; end = next_ends[end]) {
            const Edge *edge = &graph->edges.items[end / 2];
            uint32_t next = edge_other_end(edge, here.item);
            if (here.priority + edge->length >= ways->distances[next])
                continue;
            ways->distances[next] = here.priority + edge->length;
            ways->arrival_edges[next] = end / 2;
            if (!queue_push(run, &queue, ways->distances[next], next))
                return false;
        }
    }
    run_free(run, queue.items);
    run_free(run, first_ends);
    run_free(run, next_ends);
    return true;
}

void shortest_paths_free(ShortestPaths *ways, Run *run)
{
    run_free(run, ways->distances);
    run_free(run, ways->arrival_edges);
    *ways = (ShortestPaths){0};
}

bool graph_find_farthest(const Graph *graph, uint32_t start, Run *run, uint32_t *farthest)
{
    ShortestPaths ways;

    if (!graph_shortest_paths(graph, start, NULL, run, &ways))
        return false;
    *farthest = start;
    for (uint32_t i = 0; i < graph->nodes.count; i++)
        if (isfinite(ways.distances[i]) && ways.distances[i] > ways.distances[*farthest])
            *farthest = i;
    shortest_paths_free(&ways, run);
    return true;
}

void graph_random_pair(const Graph *graph, Random *random, uint32_t *first, uint32_t *second)
{
    size_t count = graph->nodes.count;

    *first = (uint32_t)random_below(random, count);
    *second = (uint32_t)((*first + 1 + random_below(random, count - 1)) % count);
}

bool graph_measure(const Graph *graph, Run *run, GraphShape *shape)
{
    uint32_t *sets = sets_create(run, graph->nodes.count);
    uint32_t *edges_at = run_alloc(run, graph->nodes.count, sizeof *edges_at);

    *shape = (GraphShape){.pieces = graph->nodes.count};
    if (!sets || !edges_at)
        return false;
    for (size_t i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (sets_join(sets, edge->from, edge->to))
            shape->pieces--;
        else
            shape->loops++;
        edges_at[edge->from]++;
        edges_at[edge->to]++;
        shape->length += edge->length;
    }
    for (size_t i = 0; i < graph->nodes.count; i++) {
        shape->dead_ends += edges_at[i] == 1;
        shape->junctions += edges_at[i] > 2;
    }
    run_free(run, sets);
    run_free(run, edges_at);
    return true;
}

void graph_emit_metrics(Emitter *json, const Graph *graph)
{
    GraphShape shape;

    if (!graph_measure(graph, json->output->run, &shape))
        return;
    emit_decimal(json, "length", shape.length, 3);
    emit_integer(json, "loops", (int64_t)shape.loops);
    emit_integer(json, "junctions", (int64_t)shape.junctions);
    emit_integer(json, "dead_ends", (int64_t)shape.dead_ends);
}
