#include "engine/cave/styles.h"

const char *const cave_style_names[] = {"karst", "lava_tube", NULL};

/* clang-format off */
const Style cave_styles[] = {
    {JSON_TEXT({
        "turtle": {"step": 3.6, "wander": 24, "angle": 31}, "max_slope": 30, "direction": [1, 0, -0.35], "direction_strength": 0.04,
        "pitches": {"spacing": 140, "depth": [4, 20]}, "connect_dead_ends": 0.05,
        "radius": [0.85, 3], "aspect": 1.6, "collapses": 2, "debris": {"boulders": 60, "heaps": 4},
        "noise": {"strata": {"amplitude": 0.16}}, "speleothems": {"coverage": 0.3, "max_length": 2}}),
     JSON_TEXT({
        "turtle": {"step": 2.5, "wander": 40, "angle": 35}, "max_slope": 44,
        "pitches": {"spacing": 60, "depth": [5, 36]}, "connect_dead_ends": 0.2,
        "radius": [0.55, 1.9], "aspect": 2.2, "collapses": 10, "debris": {"boulders": 300, "heaps": 20}})},

    {JSON_TEXT({
        "channel": {"swing": 50, "braiding": 0.25}, "max_slope": 3, "material": "basalt",
        "radius": [4.5, 6.5], "radius_frequency": 0.012, "aspect": 0.8, "floor": true, "benches": 0.9, "resolution": 0.35,
        "collapses": 2, "debris": {"boulders": 30},
        "noise": {"simplex": {"amplitude": 0.07}, "scallops": {"amplitude": 0}, "rocks": {"amplitude": 0.04},
                  "blocks": {"amplitude": 0.02}, "curl": {"amplitude": 0.15}, "strata": {"frequency": 1.1, "amplitude": 0.1}},
        "speleothems": {"density": 0}}),
     JSON_TEXT({
        "channel": {"swing": 80, "braiding": 0.45}, "max_slope": 5,
        "radius": [2.6, 4.8], "aspect": 0.65, "benches": 0.6,
        "collapses": 14, "debris": {"boulders": 260},
        "noise": {"simplex": {"amplitude": 0.12}, "rocks": {"amplitude": 0.08}, "blocks": {"amplitude": 0.08}}})},
};
/* clang-format on */

bool cave_apply_style(const CaveSpec *given, Run *run, CaveSpec *spec)
{
    if (!style_apply(&cave_kind, run, spec) || spec->common.style == SPEC_ABSENT)
        return !run->failed;

    /* A style's layout gives way to any other. */
    if (given->drawing.chains.count || cave_needs_grammar(given))
        spec->channel = given->channel;
    if (!cave_has_grammar(spec)) {
        spec->turtle = given->turtle;
        spec->direction = given->direction;
        spec->direction_strength = given->direction_strength;
        spec->connect_dead_ends = given->connect_dead_ends;
    }

    /* A robot that drives can take no pitches and no steep slopes. */
    if (!cave_has_grammar(spec) || cave_is_walked(spec))
        spec->pitches = given->pitches;
    if (cave_is_walked(spec) && spec->max_slope > spec->robot.max_slope / 5)
        spec->max_slope = given->max_slope;
    if (!cave_has_floor(spec))
        spec->benches = given->benches;

    /* The style's cells suit only its own radius, and are too many for a very long cave. */
    if (!isnan(given->radius.min) || given->drawing.sections.count || spec->length > 10e3)
        spec->resolution = given->resolution;
    if (given->drawing.sections.count)
        spec->radius = given->radius;
    return true;
}
