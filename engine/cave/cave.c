/* Natural caves, after Mark, Berechet, Mahlmann and Togelius, "Procedural generation of 3D caves for games on the GPU".
 */
#include "engine/cave/checks.h"
#include "engine/cave/dressing.h"
#include "engine/cave/grammar.h"
#include "engine/cave/ground_truth.h"
#include "engine/cave/resolve.h"
#include "engine/cave/skeleton.h"
#include "engine/cave/styles.h"
#include "engine/difficulty/measure.h"
#include "engine/drawing/names.h"
#include "engine/drawing/warnings.h"
#include "engine/spec/kind.h"
#include "engine/world/graph.h"

#define STEEPEST_CHANNEL 15.0 /* degrees: a steeper one would come out too long */

enum {
    MAX_LAYOUTS = 200,
    MAX_CORRECTIONS = 4, /* of the step, for one rule */
};

static bool check_skeleton(const Skeleton *skeleton, const CaveSpec *spec, WwStatus status, Run *run, size_t *memory)
{
    GraphShape shape;

    return graph_measure(&skeleton->graph, run, &shape) && cave_check_cost(spec, shape.length, status, run, memory);
}

static bool validate(const void *given, Run *run, size_t *memory)
{
    CaveSpec spec;
    Skeleton skeleton;
    double steps = 0;

    if (!cave_resolve(given, run, &spec))
        return false;

    /* Run all three checks, so that the user sees all mistakes at once. */
    if (cave_has_grammar(&spec))
        grammar_check(&spec, run, &steps);
    drawing_refuse_flaws(&spec.drawing, run);
    if (!cave_check_fields(given, &spec, run))
        return false;
    if (spec.drawing.chains.count)
        return skeleton_from_guide(&spec, run, &skeleton) && check_skeleton(&skeleton, &spec, WW_BAD_SPEC, run, memory);

    double length = isnan(spec.length)
                      ? steps * spec.turtle.step * (1 + spec.connect_dead_ends / 2) * (1 + cave_pitch_share(&spec))
                      : spec.length;
    return cave_check_cost(&spec, length, WW_BAD_SPEC, run, memory);
}

/* One seed can give a far longer cave than the grammar's average, so the limits are checked again as the skeleton
 * grows. */
static bool lay_out(const CaveSpec *spec, uint64_t variant, Run *run, Skeleton *skeleton, CaveFacts *facts)
{
    const char *symbols;
    size_t memory;
    bool bedded =
        !spec->drawing.chains.count
        && (!cave_has_grammar(spec)
            || (cave_has_floor(spec) && spec->max_slope <= spec->robot.max_slope && isnan(spec->pitches.spacing)));
    CaveSpec plan = *spec;

    plan.max_slope = bedded ? 0 : spec->max_slope;
    if (!(spec->drawing.chains.count ? skeleton_from_guide(spec, run, skeleton)
          : !cave_has_grammar(spec)  ? channel_draw(spec, variant, run, skeleton)
                                     : grammar_expand(spec, variant, run, &symbols, &facts->random_rule)
                                           && turtle_draw(symbols, &plan, run, skeleton))
        || !check_skeleton(skeleton, spec, WW_INFEASIBLE, run, &memory)
        || !links_add(skeleton, &plan, run, &facts->dead_ends))
        return false;
    if (bedded)
        skeleton_follow_bed(skeleton, spec,
                            cave_has_grammar(spec) ? spec->max_slope : lesser(spec->max_slope, STEEPEST_CHANNEL));
    skeleton_mark_collapses(skeleton, spec);
    return check_skeleton(skeleton, spec, WW_INFEASIBLE, run, &memory);
}

/* Lays out skeletons until one has the spec's length, and a junction if the rule is ours. A skeleton's length is nearly
 * proportional to the turtle's step, so an open step corrects it. Otherwise other rules are tried. */
static bool lay_out_to_length(const CaveSpec *given, CaveSpec *spec, Run *run, Skeleton *skeleton, CaveFacts *facts)
{
    const CaveSpec resolved = *spec;
    uint64_t variant = (uint64_t)spec->common.attempt * MAX_LAYOUTS;
    Mark mark = run_mark(run);
    GraphShape shape = {0};

    for (int layout = 0, corrections = 0; layout < MAX_LAYOUTS; layout++) {
        if (!run_rewind(run, mark) || !lay_out(spec, variant, run, skeleton, facts)
            || !graph_measure(&skeleton->graph, run, &shape))
            return false;

        double ratio = spec->length / shape.length;
        bool branches = shape.junctions || !cave_has_random_rule(spec) || layout > MAX_LAYOUTS / 2;
        if (branches
            && fabs(ratio - 1) < (cave_has_grammar(spec) && isnan(given->turtle.step) && !corrections ? 0.2 : 0.9)
                                     * LENGTH_TOLERANCE)
            return true;
        if (branches && cave_has_grammar(spec) && isnan(given->turtle.step) && corrections++ < MAX_CORRECTIONS) {
            double step = thousandths(clamp(spec->turtle.step * ratio, 0.5, 50));
            spec->random_rule.target_length = thousandths(spec->random_rule.target_length * step / spec->turtle.step);
            spec->turtle.step = step;
        } else {
            /* The strings that branch are the longer ones. */
            double target = branches ? resolved.random_rule.target_length : 1.1 * spec->random_rule.target_length;

            *spec = resolved;
            spec->random_rule.target_length = thousandths(target);
            corrections = 0;
            variant++;
        }
    }
    return run_fail(run, WW_INFEASIBLE, "/length",
                    "with the other fields, the cave comes to about %.0f m; use that, or leave more of them open",
                    shape.length);
}

static bool warn_of_drawing(const Skeleton *skeleton, const Section *sections, const CaveSpec *spec, Run *run,
                            World *world)
{
    CentreLines lines = {.points = skeleton->graph.nodes};

    for (size_t i = 0; i < skeleton->edge_chains.count; i++) {
        Edge edge = skeleton->graph.edges.items[i];
        double reach = greater(sections[edge.to].half_width, sections[edge.to].half_height);
        array_push(run, &lines.pieces, (CentreLine){edge.from, edge.to, skeleton->edge_chains.items[i], 1.2 * reach});
    }
    return drawing_warn(&spec->drawing, &lines, spec->radius.max, run, world);
}

/* Grows the skeleton, then carves the passages around it. */
static bool generate(const void *given, Run *run, World *world)
{
    CaveSpec spec;
    CaveFacts facts = {0};
    Skeleton skeleton;
    bool *reachable;
    size_t obstacles = 0;

    if (!cave_resolve(given, run, &spec))
        return false;
    world->traits = cave_kind.public.traits;
    world->robot = spec.robot;
    if (!run_stage(run, "growing", 0.02)
        || !(isnan(spec.length) ? lay_out(&spec, (uint64_t)spec.common.attempt, run, &skeleton, &facts)
                                : lay_out_to_length(given, &spec, run, &skeleton, &facts))
        || !cave_surface_build(&skeleton, &spec, run, &facts.surface, world))
        return false;
    world->graph = skeleton.graph;
    return warn_of_drawing(&skeleton, facts.surface.sections, &spec, run, world)
        && cave_missions(given, &spec, facts.surface.sections, run, world, &reachable)
        && cave_dress(&skeleton, &spec, reachable, run, world, &obstacles) && cave_describe(&facts, &spec, run, world)
        && run_stage(run, "scoring", 0.82)
        && measure_passages(facts.surface.speleothems.count + obstacles, &cave_scale, run, world);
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
               .summary = "Limestone caves to fly or walk through: tubes, canyons and halls, with stalactites.",
               .revision = 1,
               .traits = TRAIT_ENCLOSED},
    .fields = cave_fields,
    .guesses = passage_guesses,
    .style_names = cave_style_names,
    .styles = cave_styles,
    .robot_offset = offsetof(CaveSpec, robot),
    .spec_size = sizeof(CaveSpec),
    .implied_by = {"nodes", "passages"},
    .rewrite = drawing_number_names,
    .validate = validate,
    .generate = generate,
    .default_surface = default_surface,
};
