/* Shortest paths in a world's graph, and measures of its shape. */
#ifndef ENGINE_WORLD_GRAPH_H
#define ENGINE_WORLD_GRAPH_H

#include "engine/world/world.h"

/* The shortest paths from one node to all others. */
typedef struct ShortestPaths {
    double *distances;       /* m; infinite for a node that cannot be reached */
    uint32_t *arrival_edges; /* the edge by which each node is reached, or NO_INDEX */
} ShortestPaths;

/* `usable` has a flag for each edge, or is NULL to allow all edges. The result is in the run's memory. */
bool graph_shortest_paths(const Graph *graph, uint32_t start, const bool *usable, Run *run, ShortestPaths *ways);
void shortest_paths_free(ShortestPaths *ways, Run *run);

/* Finds the reachable node whose shortest path from `start` is the longest. */
bool graph_find_farthest(const Graph *graph, uint32_t start, Run *run, uint32_t *farthest);

/* Picks two different nodes at random. The graph must have at least two. */
void graph_random_pair(const Graph *graph, Random *random, uint32_t *first, uint32_t *second);

static inline uint32_t edge_other_end(const Edge *edge, uint32_t node)
{
    return edge->from == node ? edge->to : edge->from;
}

typedef struct GraphShape {
    size_t pieces, loops; /* connected components, and independent cycles */
    size_t dead_ends, junctions;
    double length; /* m */
} GraphShape;

bool graph_measure(const Graph *graph, Run *run, GraphShape *shape);

/* Measures the graph, and writes the results as members of a world's `metrics`. */
void graph_emit_metrics(Emitter *json, const Graph *graph);

#endif
