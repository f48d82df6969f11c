#include "engine/cave/checks.h"

#include "engine/cave/resolve.h"
#include "engine/spec/read.h"

static void check_bounds(const CaveSpec *spec, Run *run)
{
    Vec3 size = vec_sub(spec->bounds.max, spec->bounds.min);
    double margin = cave_least_margin(spec);

    if (isnan(spec->bounds.min.x) != isnan(spec->bounds.max.x)) {
        run_fail(run, WW_BAD_SPEC, "/bounds", "needs both `min` and `max`");
        return;
    }
    if (size.x < 6 * margin || size.y < 6 * margin || size.z < 2 * margin) {
        run_fail(run, WW_BAD_SPEC, "/bounds",
                 "`max` must pass `min` by at least %.2f m in x and y and %.2f m in z, for the robot to fit",
                 6 * margin + 0.005, 2 * margin + 0.005);
        return;
    }
    for (size_t i = 0; i < spec->drawing.nodes.count; i++) {
        char pointer[SPEC_POINTER_SIZE] = "/nodes";
        if (vec_distance(box_clamp(cave_outer_bounds(spec), spec->drawing.nodes.items[i]), spec->drawing.nodes.items[i])
            == 0)
            continue;
        spec_extend_pointer(pointer, drawing_label(&spec->drawing, i).text);
        run_fail(run, WW_BAD_SPEC, pointer, "must lie at least %.2f m inside the bounds; move it, or widen them",
                 margin + 0.005);
    }
}

static void check_unused(const CaveSpec *given, Run *run)
{
    const char *drawn = "has no effect on a guide drawn with passages; drop one of them";
    bool tunes_random = spec_any_given(cave_random_rule_fields, &given->random_rule);
    const struct {
        bool given;
        const char *pointer;
    } grammar[] = {{given->axiom != NULL, "/axiom"},
                   {given->rules.count > 0, "/rules"},
                   {given->macros.count > 0, "/macros"},
                   {given->iterations != SPEC_ABSENT, "/iterations"},
                   {tunes_random, "/random_rule"},
                   {spec_any_given(cave_turtle_fields, &given->turtle), "/turtle"},
                   {!isnan(given->direction.x), "/direction"},
                   {!isnan(given->length), "/length"},
                   {spec_any_given(cave_pitch_fields, &given->pitches), "/pitches"},
                   {spec_any_given(cave_channel_fields, &given->channel), "/channel"}};

    for (size_t i = 0; given->drawing.chains.count && i < COUNT_OF(grammar); i++)
        if (grammar[i].given)
            run_fail(run, WW_BAD_SPEC, grammar[i].pointer, "%s", drawn);
    if (spec_any_given(cave_channel_fields, &given->channel) && cave_needs_grammar(given))
        run_fail(run, WW_BAD_SPEC, "/channel",
                 "replaces the L-system, so it cannot have the L-system's fields, pitches or bounds; drop it or them");
    if (!isnan(given->length) && !isnan(given->random_rule.target_length))
        run_fail(run, WW_BAD_SPEC, "/random_rule/target_length",
                 "has no effect when length is given; drop one of them");
    if (tunes_random && given->rules.count)
        run_fail(run, WW_BAD_SPEC, "/random_rule", "has no effect when rules are given; drop one of them");
}

bool cave_check_fields(const CaveSpec *given, const CaveSpec *spec, Run *run)
{
    double narrowest = cave_robot_room(spec);

    check_unused(given, run);
    if (!isnan(given->direction_strength) && spec_any_given(cave_channel_fields, &spec->channel))
        run_fail(run, WW_BAD_SPEC, "/direction_strength", "has no effect on a channel; leave it out");
    else if (!isnan(given->direction_strength) && isnan(spec->direction.x))
        run_fail(run, WW_BAD_SPEC, "/direction_strength", "has no effect without a direction; give one");
    if (spec->floor == false && cave_is_walked(spec))
        run_fail(run, WW_BAD_SPEC, "/floor",
                 "the robot drives, and needs a floor; leave this out, or set robot.travel to fly");
    if (spec->benches > 0 && !cave_has_floor(spec))
        run_fail(run, WW_BAD_SPEC, "/benches", "need a floor; set floor to true, or leave this out");
    if (vec_length(spec->direction) == 0)
        run_fail(run, WW_BAD_SPEC, "/direction", "must not be all zeros; leave it out for no preference");
    if (spec->resolution > narrowest / 1.5)
        run_fail(run, WW_BAD_SPEC, "/resolution", "%g m is too coarse for a radius of %g m; use at most %.2f",
                 spec->resolution, narrowest, floor(100 * narrowest / 1.5) / 100);
    else if (cave_core_radius(spec) > narrowest)
        run_fail(
            run, WW_BAD_SPEC, "/radius",
            "the tightest squeeze has a radius of %g m, but the robot needs %.2f m; widen it, or lower robot.radius",
            narrowest, cave_radius_needed(given));
    if (spec->goal != SPEC_ABSENT && spec->goal == spec->start)
        run_fail(run, WW_BAD_SPEC, "/goal", "is the same node as start; name another, or leave it out");
    for (int i = 0; i < 2 && given->drawing.chains.count; i++)
        if ((i ? given->goal : given->start) >= (int64_t)given->drawing.nodes.count)
            run_fail(run, WW_BAD_SPEC, i ? "/goal" : "/start", "nodes are numbered from 0 to %zu; name one of them",
                     given->drawing.nodes.count - 1);
    check_bounds(spec, run);
    return !run->failed;
}
