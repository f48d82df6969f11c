/* preview.png: a plan of the world, with its first mission. Every job makes one, so it must stay cheap. */
#include <string.h>

#include "engine/export/formats.h"
#include "engine/export/pictures/layers.h"
#include "engine/export/pictures/legend.h"
#include "engine/export/pictures/palette.h"
#include "engine/export/pictures/png.h"
#include "engine/spec/document.h"
#include "engine/world/graph.h"

enum {
    MAX_MISSIONS = 40 /* on open ground; more missions would hide the ground */
};

static void begin_detail(Output *text)
{
    output_text(text, text->size ? " | " : "");
}

static void describe_seed(const World *world, Run *run, Output *text)
{
    json_t *spec = json_read(world->spec, strlen(world->spec), JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, run, NULL);
    const json_t *seed = json_object_get(spec, "seed");

    if (json_is_number(seed)) {
        output_text(text, "seed ");
        output_decimal(text, json_number_value(seed), 0);
    }
    json_decref(spec);
}

static void describe_graph(const Graph *graph, Run *run, Output *text)
{
    GraphShape shape;

    if (!graph->edges.count || !graph_measure(graph, run, &shape))
        return;

    bool far = shape.length >= 1000;
    begin_detail(text);
    output_decimal(text, far ? shape.length / 1000 : shape.length, far ? 1 : 0);
    output_text(text, far ? " km of passages" : " m of passages");
    if (shape.loops) {
        begin_detail(text);
        output_integer(text, (int64_t)shape.loops);
        output_text(text, shape.loops == 1 ? " loop" : " loops");
    }
}

static void describe_extent(Box bounds, Output *text)
{
    begin_detail(text);
    output_decimal(text, bounds.max.x - bounds.min.x, 1);
    output_text(text, " by ");
    output_decimal(text, bounds.max.y - bounds.min.y, 1);
    output_text(text, " m");
}

static bool annotate(const World *world, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas)
{
    Output details = output_to_memory(run);

    describe_seed(world, run, &details);
    if (depth)
        describe_graph(&world->graph, run, &details);
    else
        describe_extent(world->bounds, &details);
    if (!output_finish(&details))
        return false;
    legend_caption(canvas, world->kind, details.bytes);
    legend_scale_bar(canvas, view);
    return !world->missions.count || mission_draw(&world->missions.items[0], depth, view, run, canvas);
}

static bool draw_passages(const World *world, const View *view, Run *run, Canvas *canvas)
{
    Mesh shell = mesh_shell(&world->mesh);
    DepthBuffer depth;

    legend_grid(canvas, view);
    if (!depth_buffer_render(&shell, world->bounds, view, run, &depth))
        return false;
    passage_plan_paint(&depth, view, canvas);
    if (!objects_paint(world, &depth, view, run, canvas))
        return false;
    legend_heights(canvas, passage_plan_heights(&depth), colour_of_height);
    if (!annotate(world, &depth, view, run, canvas))
        return false;
    run_free(run, depth.pixels);
    return true;
}

static bool draw_ground(const World *world, const View *view, Run *run, Canvas *canvas)
{
    Box box = ground_bounds(world);
    Range heights = {floor(box.min.z), greater(ceil(box.max.z), floor(box.min.z) + 1)};

    if (!hillshade_paint(&world->ground.field, heights, view, run, canvas)
        || !objects_paint(world, NULL, view, run, canvas))
        return false;
    legend_heights(canvas, heights, colour_of_ground);
    for (size_t i = 0; i < world->missions.count && i < MAX_MISSIONS; i++)
        if (!mission_sketch(&world->missions.items[i], view, run, canvas))
            return false;
    return annotate(world, NULL, view, run, canvas);
}

static bool draw(const World *world, Run *run, Canvas *canvas)
{
    View view = legend_fit_view(world->bounds);

    if (!canvas_create(view.width, view.height, COLOUR_BACKGROUND, run, canvas))
        return false;
    if (world->traits & TRAIT_GROUND)
        return draw_ground(world, &view, run, canvas);
    if (world->traits & TRAIT_SOLIDS)
        return floor_plan_paint(world, &view, run, canvas) && annotate(world, NULL, &view, run, canvas);
    return draw_passages(world, &view, run, canvas);
}

bool export_preview(const World *world, Run *run, Output *output)
{
    Canvas canvas;

    return export_stage(run, 0.8) && draw(world, run, &canvas) && export_stage(run, 1)
        && canvas_write_png(&canvas, run, output);
}
