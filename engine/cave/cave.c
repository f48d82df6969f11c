/* Natural caves, after Mark, Berechet, Mahlmann and Togelius, "Procedural generation of 3D caves for games on the GPU".
 */
#include "engine/cave/grammar.h"
#include "engine/cave/ground_truth.h"
#include "engine/cave/resolve.h"
#include "engine/cave/skeleton.h"
#include "engine/difficulty/measure.h"
#include "engine/spec/kind.h"
#include "engine/world/graph.h"

static bool check_skeleton(const Skeleton *skeleton, const CaveSpec *spec, WwStatus status, Run *run, size_t *memory)
{
    GraphShape shape;

    return graph_measure(&skeleton->graph, run, &shape) && cave_check_cost(spec, shape.length, status, run, memory);
}

static bool validate(const void *given, Run *run, size_t *memory)
{
    CaveSpec spec = cave_resolve(given);
    Skeleton skeleton;
    double steps = 0;

    /* Run all three checks, so that the user sees all mistakes at once. */
    if (!spec.passages.count)
        grammar_check(&spec, run, &steps);
    drawing_check(&DRAWING(spec.nodes, spec.passages, "passage"), run);
    if (!cave_check_fields(given, &spec, run))
        return false;
    if (spec.passages.count)
        return skeleton_from_guide(&spec, run, &skeleton) && check_skeleton(&skeleton, &spec, WW_BAD_SPEC, run, memory);
    return cave_check_cost(&spec, steps * spec.turtle.step * (1 + spec.connect_dead_ends / 2), WW_BAD_SPEC, run,
                           memory);
}

/* One seed can give a far longer cave than the grammar's average, so the limits are checked again as the skeleton
 * grows. */
static bool lay_out(const CaveSpec *spec, Run *run, Skeleton *skeleton, CaveFacts *facts)
{
    const char *symbols;
    size_t memory;

    return (spec->passages.count
                ? skeleton_from_guide(spec, run, skeleton)
                : grammar_expand(spec, run, &symbols, &facts->random_rule) && turtle_draw(symbols, spec, run, skeleton))
        && check_skeleton(skeleton, spec, WW_INFEASIBLE, run, &memory)
        && links_add(skeleton, spec, run, &facts->dead_ends)
        && check_skeleton(skeleton, spec, WW_INFEASIBLE, run, &memory);
}

/* Grows the skeleton, then carves the passages around it. */
static bool generate(const void *given, Run *run, World *world)
{
    CaveSpec spec = cave_resolve(given);
    CaveFacts facts = {0};
    Skeleton skeleton;

    world->traits = cave_kind.public.traits;
    world->robot = spec.robot;
    if (!run_stage(run, "growing", 0.02) || !lay_out(&spec, run, &skeleton, &facts)
        || !cave_surface_build(&skeleton, &spec, run, &facts.surface, world))
        return false;
    world->graph = skeleton.graph;
    return cave_missions(&spec, run, world) && cave_describe(&facts, &spec, run, world)
        && run_stage(run, "scoring", 0.82)
        && measure_passages(facts.surface.speleothems.count, &cave_scale, run, world);
}

static bool default_surface(void *values)
{
    CaveSpec *spec = values;
    bool given = spec->surface_seed != SPEC_ABSENT;

    spec->surface_seed = SPEC_ABSENT;
    return given;
}

const Kind cave_kind = {
    .public = {.name = "cave",
               .summary = "Limestone caves to fly through: tubes, canyons and halls, with stalactites.",
               .revision = 1,
               .traits = TRAIT_ENCLOSED},
    .fields = cave_fields,
    .spec_size = sizeof(CaveSpec),
    .implied_by = {"nodes", "passages"},
    .validate = validate,
    .generate = generate,
    .default_surface = default_surface,
};
