#include "engine/indoor/ground_truth.h"

#include <assert.h>

#include "engine/geometry/shapes/spline.h"
#include "engine/indoor/access.h"
#include "engine/world/graph.h"
#include "engine/world/route.h"

#define ROUTE_STEP 0.2      /* m: short enough that cutting a corner stays within the margin */
#define FLIGHT_ALTITUDE 1.2 /* m */

typedef struct Target {
    uint32_t room;
    Vec3 place;
    int64_t victim; /* the victim's number, or -1 if the target is the room itself */
} Target;

typedef struct Planner {
    const Plan *plan;
    const Graph *graph;
    Run *run;
    Access access;
    uint32_t entrance; /* a node of the graph */
    Vec3 start;
    double altitude; /* m: 0 unless the robot flies */
    ShortestPaths ways;
    ARRAY(Target) targets; /* the victims, then the rooms */
    size_t victim_count;
} Planner;

static bool join(Graph *graph, uint32_t from, uint32_t to, Run *run)
{
    return array_push(run, &graph->edges,
                      (Edge){from, to, vec_distance(graph->nodes.items[from], graph->nodes.items[to])});
}

bool indoor_graph(const Plan *plan, Run *run, Graph *graph)
{
    uint32_t *cell_nodes = run_alloc(run, plan_area(plan), sizeof *cell_nodes);

    if (!cell_nodes || !array_reserve(run, &graph->nodes, plan->rooms.count + plan->doors.count + plan_area(plan)))
        return false;
    for (size_t i = 0; i < plan->rooms.count; i++)
        graph->nodes.items[graph->nodes.count++] = plan->rooms.items[i].inside;
    for (size_t i = 0; i < plan->doors.count; i++)
        graph->nodes.items[graph->nodes.count++] = door_centre(plan->doors.items[i]);

    for (uint32_t i = 0; i < plan_area(plan); i++) {
        cell_nodes[i] = (uint32_t)plan->cells[i].occupant;
        if (plan->cells[i].occupant != CELL_HALLWAY)
            continue;
        cell_nodes[i] = (uint32_t)graph->nodes.count;
        graph->nodes.items[graph->nodes.count++] = tile_centre(plan_tile(plan, i));
        for (Side side = SIDE_WEST; side <= SIDE_SOUTH; side++) {
            Tile beyond = tile_beside(plan_tile(plan, i), side);
            if (plan_occupant(plan, beyond) == CELL_HALLWAY
                && !join(graph, cell_nodes[plan_index(plan, beyond)], cell_nodes[i], run))
                return false;
        }
    }
    for (uint32_t i = 0, node = (uint32_t)plan->rooms.count; i < plan->doors.count; i++, node++) {
        Door door = plan->doors.items[i];
        if (!join(graph, cell_nodes[plan_index(plan, door.cell)], node, run)
            || !join(graph, node, cell_nodes[plan_index(plan, tile_beside(door.cell, door.side))], run))
            return false;
    }
    run_free(run, cell_nodes);
    return true;
}

static bool list_targets(Planner *planner)
{
    const Plan *plan = planner->plan;

    for (uint32_t i = 0; i < plan->rooms.count; i++) {
        const Objects *objects = &plan->rooms.items[i].objects;
        for (const Object *object = objects->items; object < objects->items + objects->count; object++)
            if (object->class == CLASS_victim
                && !array_push(planner->run, &planner->targets,
                               (Target){i, object->approach, (int64_t)planner->victim_count++}))
                return false;
    }
    for (uint32_t i = 0; i < plan->rooms.count; i++)
        if (!array_push(planner->run, &planner->targets, (Target){i, plan->rooms.items[i].inside, -1}))
            return false;
    return true;
}

static Target farthest_target(const Planner *planner)
{
    const Target *farthest = planner->targets.items;

    for (size_t i = 1; i < (planner->victim_count ? planner->victim_count : planner->targets.count); i++)
        if (planner->ways.distances[planner->targets.items[i].room] > planner->ways.distances[farthest->room])
            farthest = &planner->targets.items[i];
    return *farthest;
}

/* Traces a route from the target back to the start. It runs straight along hallways, and around the furniture in
 * rooms. */
static bool trace_back(Planner *planner, Target target, Points *line)
{
    const Graph *graph = planner->graph;
    Vec3 here = target.place;

    for (uint32_t node = target.room, next; node != NO_INDEX; node = next) {
        uint32_t edge = planner->ways.arrival_edges[node];
        assert(edge != NO_INDEX || node == planner->entrance);
        next = edge == NO_INDEX ? NO_INDEX : edge_other_end(&graph->edges.items[edge], node);
        if (node >= planner->plan->rooms.count) {
            here = graph->nodes.items[node];
            if (!array_push(planner->run, line, here))
                return false;
        } else if (!access_map(&planner->access, &planner->plan->rooms.items[node])
                   || !access_trace(&planner->access, here,
                                    next == NO_INDEX ? planner->start : graph->nodes.items[next], line)) {
            return false;
        }
    }
    return array_push(planner->run, line, planner->start);
}

static bool add_mission(Planner *planner, Target target, World *world)
{
    Mission mission = {.travel = planner->altitude > 0 ? TRAVEL_FLY : TRAVEL_DRIVE};
    Points line = {0}, points = {0};
    Output facts = output_to_memory(planner->run);
    Emitter json = {.output = &facts};

    if (!trace_back(planner, target, &line) || !polyline_resample(&line, ROUTE_STEP, &points, planner->run))
        return false;
    for (size_t i = points.count; i-- > 0;)
        if (!route_extend(&mission.route, vec_raise(points.items[i], planner->altitude), planner->run))
            return false;
    run_free(planner->run, line.items);
    run_free(planner->run, points.items);
    mission_set_ends(&mission);

    emit_integer(&json, "room", target.room);
    if (target.victim >= 0)
        emit_integer(&json, "victim", target.victim);
    emit_decimal(&json, "length", route_length(&mission.route), 3);
    return output_keep(&facts, &mission.facts) && array_push(planner->run, &world->missions, mission);
}

/* The entrance is the first hallway cell, counting row by row from the south-west. If there is no hallway, it is the
 * south-west corner of the first room. */
static bool find_entrance(Planner *planner)
{
    const Plan *plan = planner->plan;
    size_t first_hallway = plan->rooms.count + plan->doors.count;

    planner->entrance = first_hallway < planner->graph->nodes.count ? (uint32_t)first_hallway : 0;
    planner->start = planner->graph->nodes.items[planner->entrance];
    if (!planner->entrance) {
        if (!access_map(&planner->access, &plan->rooms.items[0]))
            return false;
        planner->start = access_first_place(&planner->access);
    }
    return graph_shortest_paths(planner->graph, planner->entrance, NULL, planner->run, &planner->ways);
}

bool indoor_missions(const Plan *plan, const IndoorSpec *spec, Run *run, World *world)
{
    /* Paths never pass over an object, so a flight may follow them at any height that clears the lintels. */
    double altitude = clamp(FLIGHT_ALTITUDE, spec->robot.radius + ACCESS_MARGIN,
                            spec->door_height - spec->robot.radius - ACCESS_MARGIN);
    Planner planner = {plan, &world->graph, run, .altitude = robot_flies(&spec->robot) ? altitude : 0};
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);

    if (!access_begin(&planner.access, plan, &spec->robot, run) || !find_entrance(&planner) || !list_targets(&planner)
        || !add_mission(&planner, farthest_target(&planner), world))
        return false;
    while (world->missions.count < (size_t)spec->missions.count)
        if (!add_mission(&planner, planner.targets.items[random_below(&random, planner.targets.count)], world))
            return false;
    access_end(&planner.access);
    return true;
}
