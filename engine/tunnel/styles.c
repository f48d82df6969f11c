#include "engine/tunnel/styles.h"

#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/workings/workings.h"

const char *const tunnel_style_names[] = {"hard_rock", "coal", "metro", NULL};

/* clang-format off */
const Style tunnel_styles[] = {
    {JSON_TEXT({
        "levels": {"raises": true},
        "profile": {"shape": "arched", "width": 5.2, "height": 5}, "roughness": [0.05, 0.07], "noise_wavelength": 2.4,
        "blasting": {"round": 3.7, "overbreak": 0.25},
        "fittings": {"lamps": 0.7, "lamp_spacing": 10, "ducts": 0.6, "pipes": 0.6, "cables": 0.6, "supports": 0, "stores": 4},
        "debris": {"boulders": 30, "heaps": 4, "puddles": 10},
        "cave_ins": {"count": 0, "mode": "heap"}}),
     JSON_TEXT({
        "profile": {"width": 3.8, "height": 4.2}, "roughness": [0.1, 0.16],
        "blasting": {"overbreak": 0.4},
        "fittings": {"lamp_spacing": 20, "supports": 40, "stores": 24},
        "debris": {"boulders": 220, "heaps": 26, "puddles": 50},
        "cave_ins": {"count": 4}})},

    {JSON_TEXT({
        "panels": {"roll": 1}, "material": "coal", "resolution": 0.3,
        "profile": {"shape": "rectangular", "width": 6.2, "height": 3}, "roughness": [0.03, 0.05], "noise_wavelength": 2.4,
        "fittings": {"bolts": 1, "lamps": 0.35, "lamp_spacing": 12, "cables": 0.25, "conveyor": 0.1, "rails": 0.1,
                     "props": 30, "stoppings": 3, "stores": 2},
        "debris": {"boulders": 20, "heaps": 2, "puddles": 6},
        "cave_ins": {"count": 0, "mode": "heap"}}),
     JSON_TEXT({
        "panels": {"roll": 3},
        "profile": {"width": 5, "height": 1.8}, "roughness": [0.1, 0.16],
        "fittings": {"lamp_spacing": 20, "props": 160, "stoppings": 8, "stores": 10},
        "debris": {"boulders": 160, "heaps": 22, "puddles": 30},
        "cave_ins": {"count": 10}})},

    {JSON_TEXT({
        "bores": {"cross_spacing": 250}, "material": "concrete", "resolution": 0.4,
        "profile": {"shape": "round", "width": 6.4, "height": 5.4}, "roughness": 0, "floor": {"roughness": 0},
        "fittings": {"lamps": 1, "lamp_spacing": 10, "rails": 0.6, "gauge": 1.435, "walkway": 0.6, "cables": 0.6, "pipes": 0.6,
                     "stores": 0},
        "debris": {"boulders": 0, "heaps": 0}}),
     JSON_TEXT({
        "profile": {"width": 5.3, "height": 4.5},
        "fittings": {"lamp_spacing": 20, "stores": 10},
        "debris": {"boulders": 30, "heaps": 3}})},
};
/* clang-format on */

/* Enlarges the style's section if the robot needs it. A size that the spec gives in another way replaces it. */
static void fit_profile(const TunnelSpec *given, const Robot *robot, ProfileSpec *profile)
{
    double width = 2.6 * robot->radius + 1.8;
    double height = greater(1.25 * robot->height + 0.9, robot_flies(robot) ? 3 * robot->radius + 1 : 0);
    bool is_round = profile->shape == PROFILE_ROUND, has_radius = !isnan(given->radius.min);

    /* A round section keeps its proportions. */
    double growth = is_round ? greater(1, 1.25 * greater(width / profile->width, height / profile->height)) : 1;
    if (isnan(given->profile.width))
        profile->width = has_radius ? NAN : thousandths(greater(growth * profile->width, width));
    if (isnan(given->profile.height))
        profile->height = has_radius || (is_round && !isnan(given->profile.width))
                            ? NAN
                            : thousandths(greater(growth * profile->height, height));
}

bool tunnel_apply_style(const TunnelSpec *given, Run *run, TunnelSpec *spec)
{
    if (!style_apply(&tunnel_kind, run, spec) || spec->common.style == SPEC_ABSENT)
        return !run->failed;
    if (given->floor.off)
        return run_fail(run, WW_BAD_SPEC, "/floor",
                        "a style always has a floor; leave this out, and set robot.travel to fly");

    /* A style's layout gives way to any other. */
    if (given->drawing.nodes.count || grid_is_asked(given) || spec_any_given(tunnel_grown_fields, &given->grown)
        || spec_any_given(tunnel_connector_fields, &given->connectors) || workings_asked(spec) > 1) {
        spec->levels = given->levels;
        spec->panels = given->panels;
        spec->bores = given->bores;
        spec->cave_ins.count = given->cave_ins.count == SPEC_ABSENT ? 0 : given->cave_ins.count;
    }
    if (isnan(given->panels.roll) && spec->panels.roll > spec->robot.max_slope / 2)
        spec->panels.roll = spec->robot.max_slope / 2;
    fit_profile(given, &spec->robot, &spec->profile);

    /* Its cells suit only its own section, and its noise only its own cells. */
    if (!isnan(given->radius.min) || spec_any_given(tunnel_profile_fields, &given->profile)
        || given->drawing.sections.count)
        spec->resolution = given->resolution;
    if (!isnan(given->resolution))
        spec->noise_wavelength = given->noise_wavelength;
    return true;
}
