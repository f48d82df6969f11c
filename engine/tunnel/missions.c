#include "engine/tunnel/ground_truth.h"

#include <assert.h>
#include <inttypes.h>

#include "engine/geometry/shapes/spline.h"
#include "engine/tunnel/resolve.h"
#include "engine/world/graph.h"
#include "engine/world/route.h"

#define ROUTE_STEP 0.45 /* m along the axis; the floor's bumps lengthen it a little */

typedef struct Planner {
    const Network *network;
    const TunnelSpec *spec;
    const Graph *graph;
    const MeshIndex *index;
    Emitter *warnings;
    Run *run;
    uint32_t *edge_stops;     /* the first stop of each edge of the graph */
    bool *drivable, *flyable; /* for each edge */
    double depth;             /* m: the least depth of the floor below an axis */
} Planner;

static bool list_edges(Planner *planner)
{
    const Network *network = planner->network;

    planner->edge_stops = network_edge_stops(network, planner->run);
    planner->drivable = run_alloc(planner->run, planner->graph->edges.count, sizeof(bool));
    planner->flyable = run_alloc(planner->run, planner->graph->edges.count, sizeof(bool));
    for (size_t i = 0; !planner->run->failed && i < planner->graph->edges.count; i++) {
        const Stop *stop = &network->stops.items[planner->edge_stops[i]];
        planner->drivable[i] = network_is_drivable(network, stop, &planner->spec->robot);
        planner->flyable[i] = !stop->squeeze;
    }
    planner->depth = INFINITY;
    for (uint32_t i = 0; i < network->stops.count; i++)
        planner->depth = lesser(planner->depth, stop_sample(network, i)->section.depth);
    return !planner->run->failed;
}

/* Returns where a sample would be if its floor were at the planner's depth. Robots are placed from that point. */
static Vec3 guide_point(const Planner *planner, Travel travel, const Sample *sample)
{
    const TunnelSpec *spec = planner->spec;

    return vec_raise(sample->position, travel == TRAVEL_DRIVE ? planner->depth - sample->section.depth
                                                              : tunnel_flight_lift(spec, sample->section.depth)
                                                                    - tunnel_flight_lift(spec, planner->depth));
}

/* Appends to `line` the guide points along the shortest path. Appends nothing if there is no path. */
static bool trace_axes(const Planner *planner, uint32_t start, uint32_t goal, Travel travel, Points *line)
{
    const bool *usable = travel == TRAVEL_DRIVE ? planner->drivable : planner->flyable;
    const Network *network = planner->network;
    ShortestPaths ways;

    if (!graph_shortest_paths(planner->graph, goal, usable, planner->run, &ways))
        return false;
    for (uint32_t node = start; ways.arrival_edges[node] != NO_INDEX;) {
        const Stop *stop = &network->stops.items[planner->edge_stops[ways.arrival_edges[node]]];
        bool forward = stop->node == node;
        assert(forward || stop[1].node == node);
        for (uint32_t i = 0; i <= stop[1].sample - stop->sample; i++)
            if (!array_push(planner->run, line,
                            guide_point(planner, travel,
                                        &network->samples.items[forward ? stop->sample + i : stop[1].sample - i])))
                return false;
        node = forward ? stop[1].node : stop->node;
    }
    shortest_paths_free(&ways, planner->run);
    return true;
}

/* Returns the robot's position as it passes a guide point. */
static Vec3 place_robot(const Planner *planner, Travel travel, Vec3 point)
{
    return travel == TRAVEL_FLY ? vec_raise(point, tunnel_flight_lift(planner->spec, planner->depth))
                                : route_floor_under(planner->index, point, planner->depth);
}

/* Builds the mission's route and tests the robot on it. A route that the robot cannot follow sets `fault`, and does not
 * fail the run. */
static bool try_route(const Planner *planner, uint32_t start, uint32_t goal, Mission *mission, RouteFault *fault)
{
    Run *run = planner->run;
    Points line = {0}, points = {0};

    *fault = (RouteFault){"no gentle way with a floor leaves", planner->graph->nodes.items[start], 0};
    mission->route.count = 0;
    if (!trace_axes(planner, start, goal, mission->travel, &line))
        return false;
    if (!line.count)
        return true;
    if (!polyline_resample(&line, ROUTE_STEP, &points, run))
        return false;
    for (size_t i = 0; i < points.count; i++)
        if (!route_extend(&mission->route, place_robot(planner, mission->travel, points.items[i]), run))
            return false;
    run_free(run, line.items);
    run_free(run, points.items);
    mission_set_ends(mission);
    return route_check(mission, &planner->spec->robot, planner->index, run, fault);
}

static bool refuse_route(const TunnelSpec *spec, Travel travel, RouteFault fault, Run *run)
{
    double smooth = floor(500 * tunnel_bump_limit(spec)) / 1000;

    if (travel == TRAVEL_DRIVE && spec->floor.roughness > smooth)
        return run_fail(
            run, WW_INFEASIBLE, "/floor/roughness",
            "the robot cannot pass (%.1f, %.1f, %.1f), where %s; use at most %g, or choose a more able robot",
            XYZ(fault.place), fault.what, smooth);
    return run_fail(
        run, WW_INFEASIBLE,
        travel == TRAVEL_FLY ? "/radius"
        : spec->grown.count  ? "/grown/vertical_tendency"
                             : "/tunnels",
        "the robot cannot pass (%.1f, %.1f, %.1f), where %s; %s the tunnels, or choose a smaller or more able robot",
        XYZ(fault.place), fault.what, travel == TRAVEL_DRIVE ? "level" : "widen");
}

static NodeLabel label_of(const Planner *planner, uint32_t node)
{
    return drawing_label(&planner->spec->drawing, planner->network->nodes.items[node].number);
}

/* Fails the run if every way between two nodes has a squeeze. */
static bool check_width(const Planner *planner, uint32_t start, uint32_t goal)
{
    ShortestPaths ways;

    return graph_shortest_paths(planner->graph, start, planner->flyable, planner->run, &ways)
        && (isfinite(ways.distances[goal])
            || run_fail(
                planner->run, WW_INFEASIBLE, "/tunnels",
                "every way from node %s to node %s is too small for the robot; widen one, choose another start or "
                "goal, or choose a smaller robot",
                label_of(planner, start).text, label_of(planner, goal).text));
}

static bool add_mission(const Planner *planner, uint32_t start, uint32_t goal, World *world)
{
    const TunnelSpec *spec = planner->spec;
    Mission mission = {.travel = spec->floor.off || robot_flies(&spec->robot) ? TRAVEL_FLY : TRAVEL_DRIVE};
    RouteFault fault;

    if (!try_route(planner, start, goal, &mission, &fault)
        || (!mission.route.count && !check_width(planner, start, goal)))
        return false;
    if (fault.what && spec->robot.travel == TRAVEL_DRIVE && !mission.route.count)
        return run_fail(
            planner->run, WW_INFEASIBLE, "/tunnels",
            "every way from node %s to node %s is too steep to drive; make one gentler, or set robot.travel to fly",
            label_of(planner, start).text, label_of(planner, goal).text);
    if (fault.what && mission.travel == TRAVEL_DRIVE && spec->drawing.chains.count
        && spec->robot.travel == SPEC_ABSENT) {
        if (mission.route.count)
            emit_format(planner->warnings, NULL, "Mission %zu flies, because on the ground %s at (%d, %d, %d).",
                        world->missions.count, fault.what, (int)fault.place.x, (int)fault.place.y, (int)fault.place.z);
        else
            emit_format(planner->warnings, NULL,
                        "Mission %zu flies, because every way from node %s to node %s is too steep to drive.",
                        world->missions.count, label_of(planner, start).text, label_of(planner, goal).text);
        mission.travel = TRAVEL_FLY;
        if (!try_route(planner, start, goal, &mission, &fault))
            return false;
    }
    if (fault.what)
        return refuse_route(spec, mission.travel, fault, planner->run);

    return mission_add_between(world, mission, start, goal, planner->run);
}

/* Returns the edges that missions may use. */
static const bool *usable_edges(const Planner *planner)
{
    return planner->spec->robot.travel == TRAVEL_DRIVE ? planner->drivable : planner->flyable;
}

/* If the spec left an end of the first mission open, sets it to the node farthest from the other end. */
static bool choose_end(const Planner *planner, int64_t *end, int64_t other)
{
    Reach reach;

    if (*end != SPEC_ABSENT)
        return true;
    if (!graph_reach(planner->graph, (uint32_t)other, usable_edges(planner), planner->run, &reach))
        return false;
    *end = reach.nodes.count > 1 ? reach.farthest : !other; /* if the robot can go nowhere, routing says so */
    return true;
}

bool tunnel_choose_mission_ends(const Network *network, const Graph *graph, TunnelSpec *spec, Run *run)
{
    int64_t count = (int64_t)graph->nodes.count;
    uint32_t first = network->stops.items[0].node;
    Planner planner = {network, spec, graph, .run = run};

    if (spec->start >= count || spec->goal >= count)
        return run_fail(run, WW_INFEASIBLE, spec->start >= count ? "/start" : "/goal",
                        "this network's nodes are numbered from 0 to %" PRId64 "; name one of them", count - 1);
    if (!list_edges(&planner))
        return false;
    if ((!usable_edges(&planner)[0] || (spec->true_sections && spec->drawing.chains.count))
        && !graph_find_longest_part(graph, usable_edges(&planner), run, &first, &(double){0}))
        return false;
    if (spec->goal != first)
        choose_integer(&spec->start, first);
    return choose_end(&planner, &spec->start, spec->goal) && choose_end(&planner, &spec->goal, spec->start);
}

bool tunnel_missions(const Network *network, const TunnelSpec *spec, Emitter *warnings, Run *run, World *world)
{
    Planner planner = {network, spec, &world->graph, &world->index, warnings, .run = run};
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);

    if (!list_edges(&planner))
        return false;

    uint32_t start = network_find_node(network, spec->start), goal = network_find_node(network, spec->goal);
    Reach reach;
    if (!graph_reach(&world->graph, start, usable_edges(&planner), run, &reach))
        return false;
    while (add_mission(&planner, start, goal, world) && world->missions.count < (size_t)spec->missions.count)
        reach_random_pair(&reach, &random, &start, &goal);
    return !run->failed;
}
