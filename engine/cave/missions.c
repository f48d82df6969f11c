#include "engine/cave/ground_truth.h"

#include <assert.h>

#include "engine/world/graph.h"
#include "engine/world/route.h"

static bool add_mission(uint32_t start, uint32_t goal, Run *run, World *world)
{
    const Graph *graph = &world->graph;
    Mission mission = {.travel = TRAVEL_FLY};
    ShortestPaths ways;

    if (!graph_shortest_paths(graph, goal, NULL, run, &ways))
        return false;
    for (uint32_t node = start; route_extend(&mission.route, graph->nodes.items[node], run) && node != goal;) {
        assert(ways.arrival_edges[node] != NO_INDEX);
        node = edge_other_end(&graph->edges.items[ways.arrival_edges[node]], node);
    }
    shortest_paths_free(&ways, run);
    if (run->failed)
        return false;
    mission_set_ends(&mission);
    return mission_add_between(world, mission, start, goal, run);
}

bool cave_missions(const CaveSpec *spec, Run *run, World *world)
{
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);
    uint32_t start = 0, goal;

    if (!graph_find_farthest(&world->graph, start, run, &goal))
        return false;
    while (add_mission(start, goal, run, world) && world->missions.count < (size_t)spec->missions.count)
        graph_random_pair(&world->graph, &random, &start, &goal);
    return !run->failed;
}
