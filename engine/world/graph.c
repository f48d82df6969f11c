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

bool graph_reach(const Graph *graph, uint32_t start, const bool *usable, Run *run, Reach *reach)
{
    ShortestPaths ways;

    *reach = (Reach){.farthest = start};
    if (!graph_shortest_paths(graph, start, usable, run, &ways))
        return false;
    for (uint32_t i = 0; i < graph->nodes.count; i++)
        if (isfinite(ways.distances[i]) && array_push(run, &reach->nodes, i)
            && ways.distances[i] > ways.distances[reach->farthest])
            reach->farthest = i;
    shortest_paths_free(&ways, run);
    return !run->failed;
}

void reach_random_pair(const Reach *reach, Random *random, uint32_t *first, uint32_t *second)
{
    size_t count = reach->nodes.count, picked = random_below(random, count);

    *first = reach->nodes.items[picked];
    *second = reach->nodes.items[(picked + 1 + random_below(random, count - 1)) % count];
}

bool graph_find_longest_part(const Graph *graph, const bool *usable, Run *run, uint32_t *node, double *length)
{
    uint32_t *sets = sets_create(run, graph->nodes.count);
    double *lengths = run_alloc(run, graph->nodes.count, sizeof *lengths);
    const Edge *edges = graph->edges.items;

    if (!sets || !lengths)
        return false;
    for (size_t i = 0; i < graph->edges.count; i++)
        if (usable[i])
            sets_join(sets, edges[i].from, edges[i].to);
    for (size_t i = 0; i < graph->edges.count; i++)
        lengths[sets_root(sets, edges[i].from)] += usable[i] * edges[i].length;
    *node = 0;
    for (uint32_t i = 1; i < graph->nodes.count; i++)
        if (lengths[sets_root(sets, i)] > lengths[sets_root(sets, *node)])
            *node = i;
    *length = lengths[sets_root(sets, *node)];
    run_free(run, sets);
    run_free(run, lengths);
    return true;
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
