/* world.json: what a world is, how it was made, and the ground truth about it. */
#include "engine/export/formats.h"
#include "engine/export/progress.h"

enum {
    FORMAT = 1 /* raise it only when a member is removed or changes its meaning */
};

static void splice_object(Emitter *json, const char *key, const char *fragment)
{
    emit_object(json, key);
    emit_members(json, fragment);
    emit_object_end(json);
}

static void emit_points(Emitter *json, const char *key, const Points *points, Run *run)
{
    emit_array(json, key);
    for (size_t i = 0; i < points->count && poll_cancel(run, i); i++)
        emit_point(json, NULL, points->items[i]);
    emit_array_end(json);
}

static void emit_identity(Emitter *json, const World *world)
{
    emit_integer(json, "format", FORMAT);
    emit_string(json, "id", world->id);
    emit_string(json, "kind", world->kind);
    emit_integer(json, "revision", world->revision);
    emit_raw(json, "spec", world->spec);
}

static void emit_bounds(Emitter *json, Box bounds)
{
    emit_object(json, "bounds");
    emit_point(json, "min", bounds.min);
    emit_point(json, "max", bounds.max);
    emit_object_end(json);
}

static void emit_warnings(Emitter *json, const char *warnings)
{
    emit_array(json, "warnings");
    emit_members(json, warnings);
    emit_array_end(json);
}

static void emit_graph(Emitter *json, const Graph *graph, Run *run)
{
    emit_object(json, "graph");
    emit_points(json, "nodes", &graph->nodes, run);
    emit_array(json, "edges");
    for (size_t i = 0; i < graph->edges.count && poll_cancel(run, i); i++) {
        const Edge *edge = &graph->edges.items[i];

        emit_object(json, NULL);
        emit_integer(json, "from", edge->from);
        emit_integer(json, "to", edge->to);
        emit_decimal(json, "length", edge->length, 3);
        emit_object_end(json);
    }
    emit_array_end(json);
    emit_object_end(json);
}

static void emit_mission(Emitter *json, const Mission *mission, Run *run)
{
    emit_object(json, NULL);
    emit_string(json, "travel", mission->travel == TRAVEL_FLY ? "fly" : "drive");
    emit_point(json, "start", mission->start);
    emit_decimal(json, "yaw", mission->yaw, 3);
    emit_point(json, "goal", mission->goal);
    emit_members(json, mission->facts);
    if (mission->route.count)
        emit_points(json, "route", &mission->route, run);
    else
        emit_null(json, "route");
    emit_object_end(json);
}

static void emit_missions(Emitter *json, const World *world, Run *run)
{
    size_t count = world->missions.count;

    emit_array(json, "missions");
    for (size_t i = 0; i < count && run_poll(run, (double)i / (double)count); i++)
        emit_mission(json, &world->missions.items[i], run);
    emit_array_end(json);
}

bool export_world_json(const World *world, Run *run, Output *output)
{
    Emitter json = {.output = output};

    if (!export_stage(run, 1))
        return false;
    emit_object(&json, NULL);
    emit_identity(&json, world);
    splice_object(&json, "resolved", world->resolved);
    emit_bounds(&json, world->bounds);
    emit_warnings(&json, world->warnings);
    if (world->graph.nodes.count)
        emit_graph(&json, &world->graph, run);
    emit_missions(&json, world, run);
    splice_object(&json, "metrics", world->metrics);
    splice_object(&json, "checks", world->checks);
    emit_members(&json, world->ground_truth);
    emit_object_end(&json);
    output_char(output, '\n');
    return !run->failed;
}
