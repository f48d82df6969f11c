#include "engine/cave/ground_truth.h"

#include "engine/world/graph.h"

#define MAX_TUBE_ASPECT 1.5 /* a passage with a larger ratio of axes is a canyon or a crawl */

static void emit_speleothems(Emitter *json, const Speleothems *speleothems)
{
    static const char *const types[] = {[STALACTITE] = "stalactite", [STALAGMITE] = "stalagmite", [COLUMN] = "column"};

    emit_array(json, "speleothems");
    for (const Speleothem *one = speleothems->items; one < speleothems->items + speleothems->count; one++) {
        emit_object(json, NULL);
        emit_string(json, "type", types[one->type]);
        emit_point(json, "base", one->base);
        emit_point(json, "tip", one->tip);
        emit_decimal(json, "radius", one->radius, 3);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_sections(Emitter *json, const Section *sections, size_t count)
{
    emit_array(json, "sections");
    for (size_t i = 0; i < count; i++) {
        emit_array(json, NULL);
        emit_decimal(json, NULL, 2 * sections[i].half_width, 2);
        emit_decimal(json, NULL, 2 * sections[i].half_height, 2);
        emit_array_end(json);
    }
    emit_array_end(json);
}

static void emit_metrics(Emitter *json, const CaveFacts *facts, const World *world)
{
    Mesh shell = mesh_shell(&world->mesh);
    double tubes = 0, canyons = 0, crawls = 0, steepest = 0;

    for (const Edge *edge = world->graph.edges.items; edge < world->graph.edges.items + world->graph.edges.count;
         edge++) {
        Section section = facts->surface.sections[edge->to];
        Vec3 step = vec_sub(world->graph.nodes.items[edge->to], world->graph.nodes.items[edge->from]);
        double tallness = section.half_height / section.half_width;
        *(tallness > MAX_TUBE_ASPECT ? &canyons : tallness < 1 / MAX_TUBE_ASPECT ? &crawls : &tubes) += edge->length;
        steepest = greater(steepest, degrees(arc_tangent(fabs(step.z), hypotenuse(step.x, step.y))));
    }
    graph_emit_metrics(json, &world->graph);
    emit_decimal(json, "tube_length", tubes, 1);
    emit_decimal(json, "canyon_length", canyons, 1);
    emit_decimal(json, "crawl_length", crawls, 1);
    emit_decimal(json, "max_slope", steepest, 1);
    emit_integer(json, "branch_tips", (int64_t)facts->dead_ends.found);
    emit_integer(json, "branch_tips_joined", (int64_t)facts->dead_ends.joined);
    emit_integer(json, "genus", mesh_genus(&shell));
    emit_integer(json, "speleothems", (int64_t)facts->surface.speleothems.count);
    emit_integer(json, "vertices", (int64_t)world->mesh.vertex_count);
    emit_integer(json, "triangles", (int64_t)world->mesh.triangle_count);
}

bool cave_describe(const CaveFacts *facts, const CaveSpec *spec, Run *run, World *world)
{
    Output resolved = output_to_memory(run), metrics = output_to_memory(run), truth = output_to_memory(run);
    Emitter choices = {.output = &resolved}, json = {.output = &truth};

    spec_emit_resolved(&choices, cave_fields, spec);
    if (facts->random_rule) {
        emit_object(&choices, "rules");
        emit_string(&choices, "Z", facts->random_rule);
        emit_object_end(&choices);
    }
    emit_metrics(&(Emitter){.output = &metrics}, facts, world);
    drawing_emit_stations(&json, &spec->drawing);
    emit_sections(&json, facts->surface.sections, world->graph.nodes.count);
    emit_speleothems(&json, &facts->surface.speleothems);
    emit_members(&json, world->ground_truth);
    return output_keep(&resolved, &world->resolved) && output_keep(&metrics, &world->metrics)
        && output_keep(&truth, &world->ground_truth);
}
