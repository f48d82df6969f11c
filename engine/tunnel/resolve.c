#include "engine/tunnel/resolve.h"

#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/layout/layout.h"
#include "engine/tunnel/styles.h"
#include "engine/tunnel/workings/workings.h"

#define LOG_LENGTH_PER_POINT 0.3 /* the logarithm of the length factor that adds one point of difficulty */
#define SHORTEST_TUNNEL 12.0     /* m: the least mean length of the grown tunnels, when `length` sets it */
#define SMALLEST_SECTION 0.6     /* m: smaller `sections` than this radius do not make the cells finer */
#define TIDY_TOLERANCE 0.5       /* m */

enum {
    LEAST_TUNNELS = 3 /* when `length` sets their number, so that even a short network has junctions */
};

/* Returns `factor` to the power of the number of layouts that have failed. Every other attempt keeps its layout, and
 * only smooths the floor. */
static double caution(const TunnelSpec *spec, double factor)
{
    double product = 1;

    for (int i = 1; i < spec->common.attempt; i += 2)
        product *= factor;
    return product;
}

static bool generates(const TunnelSpec *spec)
{
    return spec->grown.count > 0 || spec->connectors.count > 0 || !isnan(spec->length);
}

static bool is_profiled(const TunnelSpec *spec, const Chain *own)
{
    return spec_any_given(tunnel_profile_fields, &spec->profile)
        || (own && spec_any_given(tunnel_profile_fields, &own->profile));
}

/* Returns the least and the greatest distance from the axis to a wall or the roof, over the tunnels that have a
 * `profile`, or over those that have none. */
static Range size_extremes(const TunnelSpec *spec, bool profiled)
{
    Range extremes = {INFINITY, 0};

    for (size_t i = !generates(spec) && spec->drawing.chains.count; i <= spec->drawing.chains.count; i++) {
        const Chain *own = i ? &spec->drawing.chains.items[i - 1] : NULL;
        Range radii = own ? range_or(own->radius, spec->radius) : spec->radius;
        Section largest = profile_of(spec, own, radii.max, 0).section;

        if (is_profiled(spec, own) == profiled)
            extremes = range_join(extremes, (Range){profile_of(spec, own, radii.min, 0).radius,
                                                    greater(largest.half_width, largest.roof)});
    }
    return extremes;
}

Range tunnel_radius_extremes(const TunnelSpec *spec)
{
    Range extremes = range_join(size_extremes(spec, false), size_extremes(spec, true));
    double least = isnan(spec->resolution) ? SMALLEST_SECTION : 2 * spec->resolution; /* smaller ones are widened */

    for (const NodeSection *size = spec->drawing.sections.items;
         size < spec->drawing.sections.items + spec->drawing.sections.count; size++)
        if (!isnan(size->width))
            extremes = range_join(extremes, (Range){greater(lesser(size->width, size->height) / 2, least),
                                                    greater(size->width, size->height) / 2});
    return extremes;
}

double tunnel_least_plain_radius(const TunnelSpec *spec)
{
    return size_extremes(spec, false).min;
}

Profile tunnel_generated_profile(const TunnelSpec *spec)
{
    return profile_of(spec, NULL, spec->radius.max, spec->roughness.max);
}

double tunnel_flight_lift(const TunnelSpec *spec, double depth)
{
    if (spec->floor.off)
        return 0;
    return greater(0, 1.45 * spec->robot.radius + spec->floor.roughness + 0.1 - depth);
}

double tunnel_core_radius(const TunnelSpec *spec)
{
    const Robot *robot = &spec->robot;
    double margin = 0.6 * spec->resolution; /* how far meshing can move a curve or a crease inward */
    double core = greater(1.5 * spec->resolution, robot->radius + margin);

    if (spec->floor.off)
        return core;
    if (robot_flies(robot))
        return core + tunnel_flight_lift(spec, spec->floor.depth);

    double height = greater(spec->floor.depth, robot->height - spec->floor.depth + margin) + spec->floor.roughness;
    return greater(core, hypotenuse(robot->radius + margin, height));
}

Core tunnel_core(const TunnelSpec *spec)
{
    const Robot *robot = &spec->robot;
    double margin = 0.6 * spec->resolution, half_width = greater(1.5 * spec->resolution, robot->radius + margin);

    if (spec->floor.off || robot_flies(robot))
        return (Core){half_width, half_width, tunnel_flight_lift(spec, 0) + half_width};
    return (Core){half_width, 1.5 * spec->resolution, robot->height + margin + spec->floor.roughness};
}

bool tunnel_section_fits(const TunnelSpec *spec, ProfileShape shape, Section section)
{
    Core core = tunnel_core(spec);
    double top = greater(core.roof, core.height - section.depth);

    if (spec->floor.off || robot_flies(&spec->robot))
        return section.half_width >= core.half_width && section.roof >= top;
    return section.roof >= top && section_half_width(shape, section, core.height - section.depth) >= core.half_width
        && section_half_width(shape, section, -section.depth) >= core.half_width;
}

bool tunnel_fits_robot(const TunnelSpec *spec)
{
    Profile shared = profile_of(spec, NULL, spec->radius.min, 0);
    bool used = generates(spec) || !spec->drawing.chains.count;

    if (!spec->true_sections)
        return tunnel_core_radius(spec) <= tunnel_radius_extremes(spec).min;
    for (const Chain *own = spec->drawing.chains.items; own < spec->drawing.chains.items + spec->drawing.chains.count;
         own++)
        used |= isnan(own->radius.min) && isnan(own->profile.width) && isnan(own->profile.height)
             && !spec->drawing.sections.count;
    return !used || tunnel_section_fits(spec, shared.shape, shared.section);
}

double tunnel_slope_limit(const TunnelSpec *spec)
{
    return spec->floor.off ? spec->rules.max_slope
                           : lesser(spec->rules.max_slope, lesser(0.85 * spec->robot.max_slope, 40));
}

double tunnel_bump_limit(const TunnelSpec *spec)
{
    return lesser(0.08, lesser(spec->robot.max_step / 1.8, 0.2 * spec->floor.depth))
         * lesser(1, spec->robot.max_slope / 30);
}

/* Returns how many tunnels the spec's chambers, cave-ins and connectors need. */
static double tunnels_needed(const TunnelSpec *spec)
{
    double for_features = greater(2.5 * (double)spec->chambers.count, (double)spec->cave_ins.count / 2);

    return greater(2 * (double)spec->connectors.count,
                   spec->common.fitted && for_features > 0 ? 1 + ceil(for_features) : 0);
}

static void choose_counts(TunnelSpec *spec, double level)
{
    bool drawn = spec->drawing.chains.count > 0;
    bool asks_grown = spec_any_given(tunnel_grown_fields, &spec->grown);
    bool asks_connectors = spec_any_given(tunnel_connector_fields, &spec->connectors);
    double growth = level * sqrt(level), loops = round(8 * growth * caution(spec, 0.6));

    if (drawn)
        choose_integer(&spec->grown.count, asks_grown ? (int64_t)round(1 + 17 * growth) : 0);
    choose_integer(&spec->grown.count, (int64_t)lesser(greater(round(1 + 17 * growth), tunnels_needed(spec)),
                                                       spec->common.fitted ? 2000 : INFINITY));
    if (drawn && !asks_connectors)
        loops = 0;
    loops = lesser(loops, floor(0.45 * (double)((size_t)spec->grown.count + spec->drawing.chains.count)));
    choose_integer(&spec->connectors.count, (int64_t)greater(loops, asks_connectors));
}

static void choose_radius(TunnelSpec *spec, double level)
{
    const Robot *robot = &spec->robot;
    double roomy = 1.6 * hypotenuse(robot->radius, spec->floor.off ? 0 : robot->height / 2), widest = INFINITY;

    /* Here and below, `lesser` and `greater` ignore a first argument that is absent. */
    if (spec->common.fitted) {
        if (robot_flies(robot))
            roomy = 2 * robot->radius + 0.3;
        if (spec->rocks.count > 0)
            roomy = greater(
                spec->rocks.radius.max,
                greater(mix(1.3, 2, level) * (robot->radius + 0.4 + 0.4 * greater(spec->rocks.radius.max, 1)), roomy));
        roomy = greater(4.2 * spec->floor.roughness, roomy);
        if (spec->chambers.count > 0 && !isnan(spec->chambers.radius.min)) {
            roomy = greater(spec->chambers.radius.max / 4.9, roomy);
            widest = spec->chambers.radius.min / 1.4;
        }
        widest =
            lesser((spec->grid.spacing - 2) / 2.4 / (1 + greater(spec->roughness.max, mix(0.03, 0.48, level))), widest);
    }

    choose_range(&spec->radius, spec->profile.width / 2, spec->profile.width / 2);

    /* A default radius must be large enough for the resolution and floor depth that the spec gives. */
    if (!isnan(spec->resolution))
        roomy = greater(roomy + spec->resolution, 2.5 * spec->resolution);
    if (!isnan(spec->floor.depth))
        roomy = greater(roomy, 1.3 * hypotenuse(robot->radius, greater(spec->floor.depth, robot->height)) + 0.3);
    choose_range(&spec->radius, greater(lesser(mix(4.5, 1.6, level), widest), roomy),
                 greater(lesser(mix(4.5, 2.4, level), widest), roomy));
}

static void choose_floor(TunnelSpec *spec, double level)
{
    const Robot *robot = &spec->robot;
    double radius = tunnel_least_plain_radius(spec), depth = robot->height / 2;

    if (spec->floor.off)
        return;
    if (isinf(radius))
        choose_number(&spec->floor.depth, tunnel_radius_extremes(spec).min);
    if (spec->common.fitted)
        depth = greater(2 * spec->floor.roughness + 0.001, robot_flies(robot) ? 1.45 * robot->radius : depth);
    choose_number(&spec->floor.depth, clamp(depth, 0.5 * radius, 0.8 * radius));
    choose_number(&spec->floor.roughness, level * lesser(0.08, lesser(robot->max_step / 1.8, 0.2 * spec->floor.depth))
                                              * lesser(1, robot->max_slope / 30) / (1 << spec->common.attempt));
}

static void choose_resolution(TunnelSpec *spec)
{
    double radius = tunnel_radius_extremes(spec).min, cell = greater(lesser(0.5, radius / 4), radius / 12);

    if (!isnan(spec->resolution))
        return;
    if (spec->cornered)
        cell = greater(lesser(cell, greater(radius / 6, 0.15)), 0.05);
    if (spec->rocks.count > 0 && !isnan(spec->rocks.radius.min))
        cell = lesser(cell, spec->rocks.radius.min);
    if (spec->common.fitted)
        cell = greater(lesser(spec->noise_wavelength / 4, cell), 0.05);
    spec->resolution = thousandths(floor(cell * 20 + 1e-9) / 20);

    /* Finer cells need less room around the robot. */
    while (spec->common.fitted && !tunnel_fits_robot(spec) && spec->resolution > greater(0.075, radius / 8))
        spec->resolution = thousandths(spec->resolution - 0.05);
}

static void choose_profile(TunnelSpec *spec, double level)
{
    /* Rough walls would hide the corners of a profile, and the sizes of `sections`. */
    double rough = spec->cornered || spec->drawing.sections.count ? 0.25 : 1;

    choose_radius(spec, level);
    choose_range(&spec->roughness, rough * mix(0.03, 0.32, level), rough * mix(0.03, 0.48, level));
    choose_floor(spec, level);
    choose_resolution(spec);
    choose_number(&spec->noise_wavelength,
                  greater(mix(2.6, 2, level) * range_middle(tunnel_radius_extremes(spec)), 6 * spec->resolution));
    choose_integer(&spec->surface_seed, spec->common.seed);
}

double tunnel_least_radius(const TunnelSpec *given)
{
    double radius = 0.3;

    while (radius < 30) {
        TunnelSpec spec = *given;

        spec.drawing.chains.count = 0;
        spec.radius = (Range){radius, radius};
        spec.profile.width = NAN;
        choose_profile(&spec, given->common.difficulty / 10);
        if (tunnel_fits_robot(&spec))
            break;
        radius = ceil(102 * radius) / 100;
    }
    return radius;
}

/* Returns the factor on all distances in the layout. Tunnels that are wide or far apart need longer segments. */
static double layout_scale(const TunnelSpec *spec)
{
    double apart = greater(spec->rules.spacing, 2 * tunnel_radius_extremes(spec).max * (1 + spec->roughness.max));

    return greater(1, greater(spec->rules.junction_spacing / 40, apart / 12));
}

/* Shares `length` metres among grown tunnels and connectors. Harder networks have shorter tunnels and more loops. */
static void choose_for_length(TunnelSpec *spec, double length, double level)
{
    GrownSpec *grown = &spec->grown;
    ConnectorSpec *connectors = &spec->connectors;
    double scale = layout_scale(spec), loops = 0.45 * sqrt(level) * caution(spec, 0.6);
    double zoom = scale * lesser(1, sqrt(length / scale) * mix(0.04, 0.02, level)); /* a small mine has short tunnels */
    double usual = isnan(grown->length.min) ? zoom * mix(190, 130, level) : range_middle(grown->length);
    double connector = CONNECTOR_SHARE * (isnan(connectors->span.max) ? 130 * zoom : connectors->span.max);

    choose_integer(&connectors->count, (int64_t)lesser(loops
                                                           * lesser(length / (usual + loops * connector),
                                                                    grown->count < 0 ? INFINITY : (double)grown->count),
                                                       2000));

    double tunnels = round((length - (double)connectors->count * connector) / usual);
    double least =
        isnan(grown->length.min) ? greater(spec->drawing.chains.count ? 1 : LEAST_TUNNELS, tunnels_needed(spec)) : 1;
    choose_integer(&grown->count, (int64_t)clamp(tunnels, least, 2000));

    /* Stretch the whole layout, so that the counts give the length. */
    double stretch = length / ((double)grown->count * usual + (double)connectors->count * connector);
    choose_range(&grown->length, 0.8 * stretch * usual, 1.2 * stretch * usual);
    if (connectors->count > 0)
        choose_range(&connectors->span, greater(5, 25 * zoom * lesser(stretch, 1)),
                     greater(5, 130 * zoom * lesser(stretch, 1)));
    choose_number(&spec->rules.junction_spacing, lesser(JUNCTION_SPACING, range_middle(grown->length) / 4));

    /* A short tunnel still needs nodes to branch from, and a long one must not curl up. */
    double longest = greater(2, grown->length.min / 3),
           turn = mix(3, 18, level) / greater(1, stretch * usual / scale / 200);
    choose_range(&grown->horizontal_tendency, -turn, turn);
    if (isnan(grown->segment_length_noise.max))
        choose_range(&grown->segment_length, lesser(scale * mix(25, 14, level), longest),
                     lesser(scale * mix(35, 24, level), longest));
}

/* Fails with WW_BAD_SPEC if the spec leaves no way to reach its `length`. */
static bool reach_length(TunnelSpec *spec, double level, Run *run)
{
    double drawn = 0;

    if (spec->drawing.chains.count && !drawn_measure(spec, run, &drawn))
        return false;

    double rest = spec->length - drawn;
    if (rest < -LENGTH_TOLERANCE * spec->length)
        return run_fail(run, WW_BAD_SPEC, "/length", "the %s is longer already; use at least %.0f, or leave it out",
                        grid_is_asked(spec) ? "grid" : "drawing", ceil(drawn));
    if (rest < 0.8 * LENGTH_TOLERANCE * spec->length) {
        choose_integer(&spec->grown.count, 0);
        choose_integer(&spec->connectors.count, 0);
    }
    if (spec->grown.count != SPEC_ABSENT && !isnan(spec->grown.length.min))
        return run_fail(run, WW_BAD_SPEC, "/length",
                        "grown.count and grown.length set the length too; drop one of the three");
    if (spec->grown.count > 1 && rest < SHORTEST_TUNNEL * (double)spec->grown.count)
        return run_fail(run, WW_BAD_SPEC, "/grown/count", "is too many tunnels for this length; use at most %.0f",
                        greater(1, floor(rest / 2 / SHORTEST_TUNNEL)));
    if (spec->grown.count != 0)
        choose_for_length(spec, rest, level);
    choose_integer(&spec->connectors.count, 0);
    return true;
}

static void choose_shapes(TunnelSpec *spec, double level)
{
    GrownSpec *grown = &spec->grown;
    ConnectorSpec *connectors = &spec->connectors;

    /* A low slope limit needs gentler climbs. */
    double scale = layout_scale(spec), relief = level * lesser(1, tunnel_slope_limit(spec) / 25) * caution(spec, 0.6);

    if (grown->count > 0) {
        double stretch = scale * exponential(spec->common.trim * LOG_LENGTH_PER_POINT);

        choose_range(&grown->length, stretch * mix(130, 100, level), stretch * mix(170, 220, level));
        choose_range(&grown->horizontal_tendency, -mix(3, 18, level), mix(3, 18, level));
        choose_range(&grown->horizontal_noise, mix(2, 15, level), mix(4, 35, level));
        choose_range(&grown->vertical_tendency, -9 * relief, 9 * relief);
        choose_range(&grown->vertical_noise, 2 * relief, 8 * relief);

        double stride = isnan(grown->segment_length_noise.max) ? 0 : 2 * grown->segment_length_noise.max;
        choose_range(&grown->segment_length, greater(scale * mix(25, 14, level), stride),
                     greater(scale * mix(35, 24, level), stride));
        choose_range(&grown->segment_length_noise, 0,
                     lesser(0.3 * grown->segment_length.min, grown->segment_length.min - 1));
    }
    if (connectors->count > 0) {
        choose_range(&connectors->span, 25 * scale, 130 * scale);
        choose_range(&connectors->segment_length, scale * mix(20, 14, level), scale * mix(28, 20, level));
        choose_range(&connectors->node_noise, mix(0, 2, level), mix(3, 7, level));
    }
}

static void choose_features(TunnelSpec *spec)
{
    double widest = tunnel_radius_extremes(spec).max;

    if (spec->chambers.count > 0) {
        choose_range(&spec->chambers.radius, 1.7 * widest, 2.8 * widest);
        choose_number(&spec->chambers.roughness, 0.6 * spec->roughness.max);
    }
    if (spec->rocks.count > 0)
        choose_range(&spec->rocks.radius, 1.2 * spec->resolution, 2 * spec->resolution);
}

/* Resolves the drawing, and notes what it needs of the walls. */
static bool resolve_drawing(TunnelSpec *spec, Run *run)
{
    Drawing *drawing = &spec->drawing;

    if (!drawing_resolve(drawing, (DrawingRules){"tunnel", TIDY_TOLERANCE}, (int64_t *[]){&spec->start, &spec->goal},
                         run))
        return false;
    spec->true_sections = is_profiled(spec, NULL) || workings_asked(spec) || !isnan(spec->blasting.round)
                       || (spec->common.fitted && drawing->chains.count);
    spec->cornered = spec->profile.shape > PROFILE_ROUND;
    for (size_t i = 0; i < drawing->chains.count; i++)
        spec->cornered |= drawing->chains.items[i].profile.shape > PROFILE_ROUND;

    /* Nodes with no section get the size of the others. */
    double usual = drawing_section_radius(drawing, 0.5, run);
    if (!isnan(usual) && !generates(spec) && isnan(spec->profile.width))
        choose_range(&spec->radius, greater(usual, SMALLEST_SECTION), greater(usual, SMALLEST_SECTION));
    return !run->failed;
}

static void choose_dressing(TunnelSpec *spec)
{
    if (!isnan(spec->blasting.round) || !isnan(spec->blasting.overbreak)) {
        choose_number(&spec->blasting.round, 3.7);
        choose_number(&spec->blasting.overbreak, 0.25);
    }
    if (spec->fittings.lamps > 0)
        choose_number(&spec->fittings.lamp_spacing, 15);
    if (spec->fittings.rails > 0)
        choose_number(&spec->fittings.gauge, 0.9);
}

static bool resolve_network(TunnelSpec *spec, double level, Run *run)
{
    if (grid_is_asked(spec) && !spec->drawing.chains.count)
        choose_profile(spec, level); /* the grid's spacing may depend on it */
    if (!grid_draw(spec, run))
        return false;
    if (isnan(spec->length))
        choose_counts(spec, level);
    choose_profile(spec, level);
    return isnan(spec->length) || reach_length(spec, level, run);
}

/* The score is about the logarithm of the length, so the default length grows by a factor for each level. */
static bool resolve_workings(const TunnelSpec *given, TunnelSpec *spec, double level, Run *run)
{
    bool panels = spec_any_given(tunnel_panels_fields, &spec->panels);

    choose_number(&spec->length, round((panels ? 900 : 800)
                                       * exponential(LOG_LENGTH_PER_POINT * (10 * level - 5 + spec->common.trim))));
    if (given->cave_ins.count == SPEC_ABSENT)
        spec->cave_ins.count =
            (int64_t)((double)spec->cave_ins.count * lesser(1, spec->length / 1200) * caution(spec, 0.5));
    choose_integer(&spec->robot.travel, spec->floor.off ? TRAVEL_FLY : TRAVEL_DRIVE);
    choose_profile(spec, level);
    return workings_resolve(spec, run);
}

bool tunnel_resolve(const TunnelSpec *given, Run *run, TunnelSpec *spec)
{
    double level = given->common.difficulty / 10;

    *spec = *given;
    if (!tunnel_apply_style(given, run, spec))
        return false;
    choose_dressing(spec);
    if (!resolve_drawing(spec, run)
        || !(workings_asked(spec) ? resolve_workings(given, spec, level, run) : resolve_network(spec, level, run)))
        return false;
    choose_number(&spec->rules.junction_spacing, JUNCTION_SPACING);
    choose_shapes(spec, level);
    choose_features(spec);
    return true;
}
