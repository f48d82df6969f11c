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

/* Lists the nodes that can be reached from `start` by `usable` edges, in order, and finds the farthest of them. */
typedef struct Reach {
    Indices nodes;
    uint32_t farthest;
} Reach;

bool graph_reach(const Graph *graph, uint32_t start, const bool *usable, Run *run, Reach *reach);

/* Picks two different nodes at random. There must be at least two. */
void reach_random_pair(const Reach *reach, Random *random, uint32_t *first, uint32_t *second);

/* Finds the lowest node of the longest part of the graph that `usable` edges hold together. */
bool graph_find_longest_part(const Graph *graph, const bool *usable, Run *run, uint32_t *node, double *length);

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
