/* A flight follows the skeleton, around which there is always air. A walk follows the floor under the skeleton.
 * Passages that cross at different heights leave steps in that floor, so each edge is first tested on the mesh, and the
 * missions keep to the longest part of the cave that the robot can get around in. No mission enters a squeeze. */
#include "engine/cave/ground_truth.h"

#include <assert.h>
#include <inttypes.h>

#include "engine/cave/resolve.h"
#include "engine/world/graph.h"
#include "engine/world/route.h"

#define WALK_STEP 0.45           /* m along the skeleton */
#define LEAST_WALKABLE_SHARE 0.9 /* of the cave's length; with less, there is a warning or another attempt */

typedef struct Planner {
    const CaveSpec *spec;
    World *world;
    Run *run;
    bool walks;
    bool *usable;        /* for each edge */
    Indices point_edges; /* the edge of each point of the route that is being laid */
} Planner;

/* Extends the route along an edge, from one of its nodes. An empty route starts at that node. */
static bool follow_edge(Planner *planner, uint32_t edge, uint32_t node, Points *route)
{
    const Graph *graph = &planner->world->graph;
    Vec3 from = graph->nodes.items[node], to = graph->nodes.items[edge_other_end(&graph->edges.items[edge], node)];
    size_t steps = planner->walks ? (size_t)greater(1, ceil(vec_distance(from, to) / WALK_STEP)) : 1;

    for (size_t i = route->count > 0; i <= steps; i++) {
        Vec3 point = i == steps ? to : vec_mix(from, to, (double)i / (double)steps);
        if (!route_extend(route,
                          planner->walks
                              ? route_floor_under(&planner->world->index, point, cave_floor_depth(planner->spec))
                              : point,
                          planner->run))
            return false;
    }
    while (planner->point_edges.count < route->count)
        if (!array_push(planner->run, &planner->point_edges, edge))
            return false;
    return true;
}

/* If the robot cannot follow a route, makes the edge at fault unusable and empties the route. */
static bool test_route(Planner *planner, Mission *mission)
{
    RouteFault fault;

    if (!route_check(mission, &planner->spec->robot, &planner->world->index, planner->run, &fault))
        return false;
    if (fault.what) {
        assert(planner->point_edges.items && fault.point < planner->point_edges.count);
        planner->usable[planner->point_edges.items[fault.point]] = false;
        mission->route.count = 0;
    }
    return true;
}

static bool test_edges(Planner *planner, const Section *sections)
{
    const Graph *graph = &planner->world->graph;
    Mission walk = {.travel = planner->walks ? TRAVEL_DRIVE : TRAVEL_FLY};

    planner->usable = run_alloc(planner->run, graph->edges.count, sizeof(bool));
    for (uint32_t i = 0; planner->usable && i < graph->edges.count; i++) {
        planner->usable[i] = !is_squeeze(sections[graph->edges.items[i].from], sections[graph->edges.items[i].to],
                                         (float)cave_core_radius(planner->spec));
        if (!cave_has_floor(planner->spec) || !planner->usable[i])
            continue;
        walk.route.count = planner->point_edges.count = 0;
        if (!follow_edge(planner, i, graph->edges.items[i].from, &walk.route))
            return false;
        mission_set_ends(&walk);
        if (!test_route(planner, &walk))
            return false;
    }
    return !planner->run->failed;
}

/* Adds nothing if the walk turns out to be impossible. */
static bool add_mission(Planner *planner, uint32_t start, uint32_t goal)
{
    const Graph *graph = &planner->world->graph;
    Mission mission = {.travel = planner->walks ? TRAVEL_DRIVE : TRAVEL_FLY};
    ShortestPaths ways;

    if (!graph_shortest_paths(graph, goal, planner->usable, planner->run, &ways))
        return false;
    planner->point_edges.count = 0;
    for (uint32_t node = start, edge; node != goal; node = edge_other_end(&graph->edges.items[edge], node)) {
        edge = ways.arrival_edges[node];
        assert(edge != NO_INDEX);
        if (!follow_edge(planner, edge, node, &mission.route))
            return false;
    }
    shortest_paths_free(&ways, planner->run);
    mission_set_ends(&mission);
    return (!cave_has_floor(planner->spec) || test_route(planner, &mission))
        && (!mission.route.count || mission_add_between(planner->world, mission, start, goal, planner->run));
}

/* Adds missions in the part of the cave around `anchor`, until there are enough or an edge turns out to be unusable.
 * The anchor is one end of the first mission. */
static bool add_missions(Planner *planner, uint32_t anchor)
{
    const CaveSpec *spec = planner->spec;
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);
    World *world = planner->world;
    Reach reach;

    world->missions.count = 0;
    if (!graph_reach(&world->graph, anchor, planner->usable, planner->run, &reach))
        return false;

    uint32_t start = spec->goal == anchor ? reach.farthest : anchor,
             goal = spec->goal == SPEC_ABSENT ? reach.farthest : (uint32_t)spec->goal;
    bool joined = false;
    for (size_t i = 0; i < reach.nodes.count; i++)
        joined |= reach.nodes.items[i] == goal && goal != start;
    if (!joined)
        return run_fail(planner->run, WW_INFEASIBLE, spec->goal == SPEC_ABSENT ? "/start" : "/goal",
                        "every way from node %s%s is too small or too steep for the robot; name another node, or "
                        "choose another robot",
                        drawing_label(&spec->drawing, anchor).text, goal == anchor ? "" : " to this one");
    for (uint32_t count = 0; count == world->missions.count && count < spec->missions.count; count++) {
        if (!add_mission(planner, start, goal))
            return false;
        reach_random_pair(&reach, &random, &start, &goal);
    }
    return true;
}

static bool refuse_cave(const CaveSpec *spec, Run *run)
{
    if (!cave_is_walked(spec))
        return run_fail(run, WW_INFEASIBLE, "/passages",
                        "every leg is too small for the robot; widen them to %.2f m, or lower robot.radius",
                        2 * cave_core_radius(spec) + 0.005);
    if (spec->drawing.sections.count)
        return run_fail(
            run, WW_INFEASIBLE, "/sections",
            "the robot can drive in no leg, as it needs a width and a height of %.2f m, and a slope within %.0f "
            "degrees; choose a smaller robot, or set robot.travel to fly",
            2 * cave_core_radius(spec) + 0.005, spec->robot.max_slope / 2);
    return run_fail(run, WW_INFEASIBLE, spec->drawing.chains.count ? "/passages" : "/max_slope",
                    "the cave is too steep to drive in; keep it within %.0f degrees, or set robot.travel to fly",
                    spec->robot.max_slope / 2);
}

/* Leaves only those edges usable that the robot can get to from a node. */
static bool keep_reachable(const Planner *planner, uint32_t node)
{
    const Graph *graph = &planner->world->graph;
    ShortestPaths ways;

    if (!graph_shortest_paths(graph, node, planner->usable, planner->run, &ways))
        return false;
    for (size_t i = 0; i < graph->edges.count; i++)
        planner->usable[i] &= isfinite(ways.distances[graph->edges.items[i].from]);
    shortest_paths_free(&ways, planner->run);
    return true;
}

bool cave_missions(const CaveSpec *given, const CaveSpec *spec, const Section *sections, Run *run, World *world,
                   bool **reachable)
{
    Planner planner = {spec, world, run, .walks = cave_is_walked(spec)};
    bool slope_is_ours = planner.walks && isnan(given->max_slope) && !spec->drawing.chains.count;
    int64_t count = (int64_t)world->graph.nodes.count, named = spec->start == SPEC_ABSENT ? spec->goal : spec->start;
    GraphShape shape;
    double passable;
    uint32_t first;

    if (spec->start >= count || spec->goal >= count)
        return run_fail(run, WW_INFEASIBLE, spec->start >= count ? "/start" : "/goal",
                        "this cave's nodes are numbered from 0 to %" PRId64 "; name one of them", count - 1);
    if (!test_edges(&planner, sections) || !graph_measure(&world->graph, run, &shape))
        return false;
    do {
        if (!graph_find_longest_part(&world->graph, planner.usable, run, &first, &passable))
            return false;
        if (passable <= (slope_is_ours && spec->common.attempt < 2 ? LEAST_WALKABLE_SHARE * shape.length : 0))
            return refuse_cave(spec, run);
        first = named == SPEC_ABSENT ? first : (uint32_t)named;
        if (!add_missions(&planner, first))
            return false;
    } while (world->missions.count < (size_t)spec->missions.count);
    *reachable = planner.usable;
    if (!keep_reachable(&planner, first))
        return false;
    return passable >= (spec->drawing.chains.count ? shape.length - 0.01 : LEAST_WALKABLE_SHARE * shape.length)
        || world_warn(world, run,
                      "The longest part that the robot can get around in has %.0f m of the cave's %.0f m. Missions "
                      "avoid the passages that are too small or too steep.",
                      passable, shape.length);
}
