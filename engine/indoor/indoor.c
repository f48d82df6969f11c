/* Indoor rescue maps, after Zwennes, Weiss and Visser, "Adapting the mapping difficulty for the automatic generation of
 * rescue challenges". */
#include "engine/difficulty/measure.h"
#include "engine/indoor/building.h"
#include "engine/indoor/ground_truth.h"
#include "engine/indoor/layout/layout.h"
#include "engine/indoor/resolve.h"
#include "engine/spec/kind.h"

/* Peak memory per cell: for the most cluttered built-in room, and for the fullest room that a spec may define. */
#define BYTES_PER_CELL 50e3
#define MAX_BYTES_PER_CELL 250e3

static bool validate(const void *given, Run *run, size_t *memory)
{
    IndoorSpec spec = indoor_resolve(given);
    Library library;
    Plan plan;

    indoor_check_fields(given, &spec, run);
    if (!library_check(&spec.rooms, run)
        || (spec.pieces.count && !(library_load(&spec, run, &library) && pieces_lay(&spec, &library, run, &plan))))
        return false;
    *memory = (size_t)(8e6 + spec.size[0] * spec.size[1] * (spec.rooms.count ? MAX_BYTES_PER_CELL : BYTES_PER_CELL));
    return true;
}

/* Applies the paper's rules, in the paper's order. */
static bool lay_out(const IndoorSpec *spec, const Library *library, Run *run, Plan *plan)
{
    Tile cut_off;

    if (!plan_create((Tile){(int)spec->size[0], (int)spec->size[1]}, run, plan))
        return false;
    hallways_lay(plan, spec);
    if (!rooms_place(plan, spec, library, run) || !doors_add_random(plan, spec, run)
        || !doors_connect(plan, run, &cut_off))
        return false;
    return cut_off.x < 0
        || run_fail(run, WW_INTERNAL, NULL, "cell [%d, %d] is cut off, which is a bug", cut_off.x, cut_off.y);
}

/* Lays out the floor, furnishes it, then raises the walls. */
static bool generate(const void *given, Run *run, World *world)
{
    IndoorSpec spec = indoor_resolve(given);
    Library library;
    Plan plan;

    world->traits = indoor_kind.public.traits;
    world->robot = spec.robot;
    return run_stage(run, "planning", 0.05) && library_load(&spec, run, &library) && library_rate(&library, run)
        && (spec.pieces.count ? pieces_lay(&spec, &library, run, &plan) : lay_out(&spec, &library, run, &plan))
        && run_stage(run, "furnishing", 0.4) && contents_place(&plan, &spec, run) && run_stage(run, "meshing", 0.7)
        && building_extrude(&plan, &spec, run, world) && run_stage(run, "routing", 0.8)
        && indoor_graph(&plan, run, &world->graph) && indoor_missions(&plan, &spec, run, world)
        && indoor_warn(given, &spec, run, world) && indoor_describe(&plan, &spec, run, world)
        && run_stage(run, "scoring", 0.83)
        && measure_building(plan.rooms.count, hallways_count_squares(&plan), run, world);
}

const Kind indoor_kind = {
    .public = {.name = "indoor",
               .summary =
                   "One floor of a building for search and rescue: hallways, furnished rooms, victims and hazards.",
               .revision = 1,
               .traits = TRAIT_SOLIDS | TRAIT_MAPPED},
    .fields = indoor_fields,
    .guesses = indoor_guesses,
    .robot_offset = offsetof(IndoorSpec, robot),
    .spec_size = sizeof(IndoorSpec),
    .validate = validate,
    .generate = generate,
};
