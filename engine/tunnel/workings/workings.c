#include "engine/tunnel/workings/workings.h"

#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/layout/layout.h"
#include "engine/tunnel/resolve.h"
#include "engine/tunnel/surface/overlap.h"
#include "engine/tunnel/workings/sketch.h"

/* Sets an open distance to its usual value, or to the least that leaves rock between the tunnels if that is more. */
static bool choose_distance(double *value, double usual, double least, const char *pointer, Run *run)
{
    least = ceil(10 * least) / 10;
    choose_number(value, greater(usual, least));
    return *value >= least
        || run_fail(run, WW_BAD_SPEC, pointer, "leaves too little rock between the tunnels; use at least %g", least);
}

static bool check_slope(const TunnelSpec *spec, double slope, const char *pointer, Run *run)
{
    double steepest = greater(0.85 * spec->robot.max_slope, 0.5);

    return robot_flies(&spec->robot) || slope <= steepest
        || run_fail(run, WW_BAD_SPEC, pointer, "is too steep for the robot; use at most %g, or raise robot.max_slope",
                    steepest);
}

static bool resolve_levels(TunnelSpec *spec, Profile profile, Run *run)
{
    LevelsSpec *levels = &spec->levels;
    double steepest = robot_flies(&spec->robot) ? 30 : 0.6 * spec->robot.max_slope;

    choose_number(&levels->slope, clamp(steepest, 0.5, 8.5));
    choose_integer(&levels->raises, true);
    return choose_distance(&levels->spacing, 15, 3 * (profile.section.roof + profile.section.depth), "/levels/spacing",
                           run)
        && check_slope(spec, levels->slope, "/levels/slope", run);
}

static bool resolve_panels(TunnelSpec *spec, double breadth, Run *run)
{
    PanelsSpec *panels = &spec->panels;

    choose_integer(&panels->entries, 4);
    choose_range(&panels->crosscut_angle, 60, 90);
    choose_number(&panels->roll, lesser(2, spec->robot.max_slope / 2));
    return check_slope(spec, panels->roll, "/panels/roll", run)
        && choose_distance(&panels->spacing, 18, 1.9 * breadth, "/panels/spacing", run)
        && choose_distance(&panels->crosscut_spacing, panels->spacing * 5 / 3, 2.4 * breadth + 0.15 * panels->spacing,
                           "/panels/crosscut_spacing", run);
}

static bool resolve_bores(TunnelSpec *spec, double width, double breadth, Run *run)
{
    BoresSpec *bores = &spec->bores;

    choose_number(&bores->slope, lesser(2, spec->robot.max_slope / 2));
    return check_slope(spec, bores->slope, "/bores/slope", run)
        && choose_distance(&bores->spacing, 2.5 * width, 1.3 * breadth, "/bores/spacing", run)
        && choose_distance(&bores->cross_spacing, 250, 2 * breadth, "/bores/cross_spacing", run)
        && choose_distance(&bores->curve_radius, 300, 3 * bores->spacing, "/bores/curve_radius", run);
}

static const char *pointer_of(const TunnelSpec *spec)
{
    return spec_any_given(tunnel_levels_fields, &spec->levels) ? "/levels"
         : spec_any_given(tunnel_panels_fields, &spec->panels) ? "/panels"
                                                               : "/bores";
}

bool workings_resolve(TunnelSpec *spec, Run *run)
{
    Profile profile = tunnel_generated_profile(spec);
    double breadth = 2 * (profile.section.half_width + profile.swell) + tunnel_least_wall(spec);

    if (workings_asked(spec) > 1 || grid_is_asked(spec) || spec->drawing.nodes.count
        || spec_any_given(tunnel_grown_fields, &spec->grown)
        || spec_any_given(tunnel_connector_fields, &spec->connectors))
        return run_fail(run, WW_BAD_SPEC, pointer_of(spec),
                        "lays out the whole network; give only one of levels, panels, bores, grid, nodes, and grown "
                        "with connectors");
    spec->grown.count = spec->connectors.count = 0;
    if (spec_any_given(tunnel_levels_fields, &spec->levels))
        return resolve_levels(spec, profile, run);
    if (spec_any_given(tunnel_panels_fields, &spec->panels))
        return resolve_panels(spec, breadth, run);
    return resolve_bores(spec, 2 * profile.section.half_width, breadth, run);
}

/* Turns the drawing to a random heading, and may mirror it. Its first node goes to the origin. */
static void orient(Drawing *drawing, Random *random)
{
    Footprint frame = {.along = heading_of(random_between(random, -180, 180))};
    double mirror = random_below(random, 2) ? 1 : -1;

    for (size_t i = drawing->nodes.count; i-- > 0;) {
        Vec3 offset = vec_sub(drawing->nodes.items[i], drawing->nodes.items[0]);
        drawing->nodes.items[i] =
            vec_thousandths(footprint_to_world(&frame, (Vec3){offset.x, mirror * offset.y, offset.z}));
    }
}

bool workings_build(TunnelSpec *spec, uint64_t variant, double length, Run *run, Network *network)
{
    Section section = tunnel_generated_profile(spec).section;
    Random random = random_stream((uint64_t)spec->common.seed, "heading", 0);
    Drawing drawing = {.curve = CURVE_STRAIGHT};
    Sketch sketch = {spec,
                     &drawing,
                     run,
                     random_stream((uint64_t)spec->common.seed, "workings", variant),
                     length,
                     2 * section.half_width,
                     section.roof + section.depth};
    int64_t decline = (int64_t)random_below(&random, 2);
    Overlaps overlaps;

    if (spec_any_given(tunnel_levels_fields, &spec->levels)) {
        choose_integer(&spec->levels.decline, decline);
        levels_draw(&sketch);
    } else {
        (spec_any_given(tunnel_panels_fields, &spec->panels) ? panels_draw : bores_draw)(&sketch);
    }
    if (run->failed)
        return false;
    orient(&drawing, &random);

    TunnelSpec drawn = *spec;
    drawn.drawing = drawing;
    return drawn_build(&drawn, run, network) && overlap_find(network, 1, tunnel_least_wall(spec), run, &overlaps)
        && (!overlaps.count
            || run_fail(run, WW_INFEASIBLE, pointer_of(spec),
                        "leaves no rock between two tunnels near (%.0f, %.0f, %.0f); raise its distances or length, or "
                        "make the tunnels narrower",
                        XYZ(overlaps.items->place)));
}
