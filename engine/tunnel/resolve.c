#include "engine/tunnel/resolve.h"

#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/field/poisson.h"
#include "engine/tunnel/layout/grid.h"

#define BYTES_PER_TRIANGLE 110 /* at the peak: the field, the mesh and the checks' tables */
#define MAX_POISSON_SAMPLES 1e8
#define LOG_LENGTH_PER_POINT 0.3 /* the logarithm of the length factor that adds one point of difficulty */

static double middle(Range range)
{
    return (range.min + range.max) / 2;
}

static bool generates(const TunnelSpec *spec)
{
    return spec->grown.count > 0 || spec->connectors.count > 0;
}

/* The smallest and the largest radius that any tunnel can have. */
static Range radius_extremes(const TunnelSpec *spec)
{
    Range extremes = generates(spec) || !spec->tunnels.count ? spec->radius : (Range){INFINITY, 0};

    for (size_t i = 0; i < spec->tunnels.count; i++)
        extremes = range_join(extremes, range_or(spec->tunnels.items[i].radius, spec->radius));
    return extremes;
}

double tunnel_flight_lift(const TunnelSpec *spec)
{
    if (spec->floor.off)
        return 0;
    return greater(0, 1.45 * spec->robot.radius + spec->floor.roughness + 0.1 - spec->floor.depth);
}

double tunnel_core_radius(const TunnelSpec *spec)
{
    const Robot *robot = &spec->robot;
    double margin = 0.6 * spec->resolution; /* how far meshing can move a curve or a crease inward */
    double core = greater(1.5 * spec->resolution, robot->radius + margin);

    if (spec->floor.off)
        return core;

    double height = greater(spec->floor.depth, robot->height - spec->floor.depth + margin) + spec->floor.roughness;
    return greater(core, hypotenuse(robot->radius + margin, height));
}

double tunnel_slope_limit(const TunnelSpec *spec)
{
    return spec->floor.off ? spec->rules.max_slope
                           : lesser(spec->rules.max_slope, lesser(0.85 * spec->robot.max_slope, 40));
}

static void choose_counts(TunnelSpec *spec, double level)
{
    bool drawn = spec->tunnels.count > 0;
    bool asks_grown = spec_any_given(tunnel_grown_fields, &spec->grown);
    bool asks_connectors = spec_any_given(tunnel_connector_fields, &spec->connectors);
    double growth = level * sqrt(level), loops = round(8 * growth);

    /* Each connector needs about two tunnels to connect. */
    if (drawn)
        choose_integer(&spec->grown.count, asks_grown ? (int64_t)round(1 + 17 * growth) : 0);
    choose_integer(&spec->grown.count, (int64_t)greater(round(1 + 17 * growth), 2 * (double)spec->connectors.count));
    if (drawn && !asks_connectors)
        loops = 0;
    loops = lesser(loops, floor(0.45 * (double)((size_t)spec->grown.count + spec->tunnels.count)));
    choose_integer(&spec->connectors.count, (int64_t)greater(loops, asks_connectors));
}

static void choose_profile(TunnelSpec *spec, double level)
{
    const Robot *robot = &spec->robot;
    double roomy = 1.6 * hypotenuse(robot->radius, spec->floor.off ? 0 : robot->height / 2);

    /* A default radius must be large enough for the resolution and floor depth that the spec gives. */
    if (!isnan(spec->resolution))
        roomy = greater(roomy + spec->resolution, 2.5 * spec->resolution);
    if (!isnan(spec->floor.depth))
        roomy = greater(roomy, 1.3 * hypotenuse(robot->radius, greater(spec->floor.depth, robot->height)) + 0.3);
    choose_range(&spec->radius, greater(mix(4.5, 1.6, level), roomy), greater(mix(4.5, 2.4, level), roomy));
    choose_range(&spec->roughness, mix(0.03, 0.32, level), mix(0.03, 0.48, level));

    Range radii = radius_extremes(spec);
    double cell = greater(lesser(0.5, radii.min / 4), radii.min / 12);
    if (spec->rocks.count > 0 && !isnan(spec->rocks.radius.min))
        cell = lesser(cell, spec->rocks.radius.min);
    choose_number(&spec->resolution, floor(cell * 20 + 1e-9) / 20);
    choose_number(&spec->noise_wavelength, greater(mix(2.6, 2, level) * middle(radii), 6 * spec->resolution));
    choose_integer(&spec->surface_seed, spec->common.seed);
    if (spec->floor.off)
        return;
    choose_number(&spec->floor.depth, clamp(robot->height / 2, 0.5 * radii.min, 0.8 * radii.min));
    choose_number(&spec->floor.roughness, level * lesser(0.08, lesser(robot->max_step / 1.8, 0.2 * spec->floor.depth))
                                              * lesser(1, robot->max_slope / 30));
}

static void choose_shapes(TunnelSpec *spec, double level)
{
    GrownSpec *grown = &spec->grown;
    ConnectorSpec *connectors = &spec->connectors;

    /* Tunnels that are wide or far apart need longer segments. A low slope limit needs gentler climbs. */
    double apart = greater(spec->rules.spacing, 2 * radius_extremes(spec).max * (1 + spec->roughness.max));
    double scale = greater(1, greater(apart / 12, spec->rules.junction_spacing / 40));
    double relief = level * lesser(1, tunnel_slope_limit(spec) / 25);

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
    double widest = radius_extremes(spec).max;

    if (spec->chambers.count > 0) {
        choose_range(&spec->chambers.radius, 1.7 * widest, 2.8 * widest);
        choose_number(&spec->chambers.roughness, 0.6 * spec->roughness.max);
    }
    if (spec->rocks.count > 0)
        choose_range(&spec->rocks.radius, 1.2 * spec->resolution, 2 * spec->resolution);
}

bool tunnel_resolve(const TunnelSpec *given, Run *run, TunnelSpec *spec)
{
    double level = given->common.difficulty / 10;

    *spec = *given;
    if (!grid_draw(spec, run))
        return false;
    choose_counts(spec, level);
    choose_profile(spec, level);
    choose_shapes(spec, level);
    choose_features(spec);
    return true;
}

static void check_features(const TunnelSpec *spec, Run *run)
{
    double widest = radius_extremes(spec).max;

    if (spec->chambers.count > 0 && (spec->chambers.radius.min <= widest || spec->chambers.radius.max > 5 * widest))
        run_fail(run, WW_BAD_SPEC, "/chambers/radius", "must be above the widest tunnel's %g m, and at most %g m",
                 widest, 5 * widest);
    if (spec->rocks.count > 0 && spec->floor.off)
        run_fail(run, WW_BAD_SPEC, "/rocks/count", "rocks need a floor to lie on; set this to 0, or leave out floor");
    if (spec->rocks.count > 0 && spec->rocks.radius.min < spec->resolution)
        run_fail(run, WW_BAD_SPEC, "/rocks/radius",
                 "a resolution of %g m cannot show rocks of %g m; raise this, or lower the resolution's value",
                 spec->resolution, spec->rocks.radius.min);
    if (spec->rocks.count > 0 && spec->rocks.radius.max > widest)
        run_fail(run, WW_BAD_SPEC, "/rocks/radius", "must be at most the widest tunnel's %g m", widest);
}

static void check_profile(const TunnelSpec *spec, Run *run)
{
    double radius = radius_extremes(spec).min, core = tunnel_core_radius(spec);

    if (spec->resolution > radius / 2) {
        run_fail(run, WW_BAD_SPEC, "/resolution", "%g m is too coarse for a radius of %g m; use at most %g",
                 spec->resolution, radius, radius / 2);
    } else if (!spec->floor.off && spec->floor.depth >= radius) {
        run_fail(run, WW_BAD_SPEC, "/floor/depth",
                 "a floor %g m below the axis lies outside a radius of %g m; use about %g, or set floor to false",
                 spec->floor.depth, radius, radius / 2);
    } else if (core > radius) {
        run_fail(run, WW_BAD_SPEC, "/radius",
                 "the narrowest tunnel has a radius of %g m, but the robot needs %.2f m; widen it, or lower "
                 "robot.radius, robot.height, floor.depth or resolution",
                 radius, ceil(core * 100) / 100);
    }
    if (!spec->floor.off && spec->floor.roughness > spec->floor.depth / 2)
        run_fail(run, WW_BAD_SPEC, "/floor/roughness", "must be at most half of floor.depth, which is %g m",
                 spec->floor.depth);
    if (spec->noise_wavelength < 4 * spec->resolution)
        run_fail(run, WW_BAD_SPEC, "/noise_wavelength",
                 "a resolution of %g m cannot show waves of %g m; use at least %g, or lower the resolution's value",
                 spec->resolution, spec->noise_wavelength, 4 * spec->resolution);
}

static void check_growth(const TunnelSpec *spec, Run *run)
{
    const GrownSpec *grown = &spec->grown;

    if (!grown->count) {
        if (!spec->tunnels.count)
            run_fail(run, WW_BAD_SPEC, "/grown/count", "must be at least 1 when no tunnels are drawn");
        return;
    }
    if (grown->segment_length_noise.max > grown->segment_length.min - 1)
        run_fail(run, WW_BAD_SPEC, "/grown/segment_length_noise",
                 "must stay 1 m below grown.segment_length, which can be as short as %g m", grown->segment_length.min);

    double gentlest = greater(0, greater(grown->vertical_tendency.min, -grown->vertical_tendency.max));
    if (gentlest > tunnel_slope_limit(spec))
        run_fail(
            run, WW_BAD_SPEC, "/grown/vertical_tendency",
            "is steeper than the %g degrees that rules.max_slope and robot.max_slope allow; lower it or raise them",
            tunnel_slope_limit(spec));
}

bool tunnel_check_fields(const TunnelSpec *spec, Run *run)
{
    check_profile(spec, run);
    check_growth(spec, run);
    check_features(spec, run);
    if (spec->goal != SPEC_ABSENT && spec->goal == spec->start)
        run_fail(run, WW_BAD_SPEC, "/goal", "is the same node as start; name another, or leave it out");
    return !run->failed;
}

bool tunnel_check_cost(const TunnelSpec *spec, double drawn_length, Run *run, size_t *memory)
{
    double grown = spec->grown.count ? (double)spec->grown.count * middle(spec->grown.length) : 0;
    double connectors = spec->connectors.count ? (double)spec->connectors.count * middle(spec->connectors.span) : 0;
    double length = drawn_length + grown + connectors, farthest = 0;
    Range radii = radius_extremes(spec);

    if (length > MAX_NETWORK_LENGTH)
        return run_fail(
            run, WW_BAD_SPEC, grown >= connectors ? "/grown/count" : "/connectors/count",
            "the network would be about %.1f km long, and the limit is %g km; ask for fewer or shorter tunnels",
            length / 1e3, MAX_NETWORK_LENGTH / 1e3);

    /* Estimate the triangles from the area of the walls, including the caps at the tunnels' ends. */
    double tunnels = (double)((size_t)spec->grown.count + spec->tunnels.count);
    double area = 2 * PI * middle(radii) * (length + middle(radii) * (tunnels + 1));
    if (spec->chambers.count > 0)
        area += (double)spec->chambers.count * 3 * PI * square(middle(spec->chambers.radius));
    double triangles = ISOSURFACE_DENSITY * area / square(spec->resolution);
    if (triangles > MAX_TRIANGLES)
        return run_fail(
            run, WW_BAD_SPEC, "/resolution",
            "the mesh would have about %.0f million triangles, and the limit is %d million; use at least %.2f",
            triangles / 1e6, MAX_TRIANGLES / 1000000,
            ceil(100 * spec->resolution * sqrt(triangles / MAX_TRIANGLES)) / 100);

    for (size_t i = 0; i < spec->nodes.count; i++)
        farthest = greater(farthest, vec_largest(spec->nodes.items[i]));
    if (!isosurface_check_extent(farthest + grown, spec->resolution, WW_BAD_SPEC, run))
        return false;

    /* Even a brick that holds only air needs a record. That matters in a wide tunnel with fine cells. */
    double bricks = area * radii.max / 2 / (BRICK_SAMPLES * square(spec->resolution) * spec->resolution);
    *memory = (size_t)(8e6 + 1.3 * BYTES_PER_TRIANGLE * triangles + 1200 * bricks);
    if (spec->mesher != MESHER_POISSON)
        return true;

    /* The Poisson solver stores every sample of each brick, from the axis to one brick beyond the wall. */
    double reach = radii.max * (1 + spec->roughness.max) / spec->resolution + BRICK_SIDE;
    double samples = area / square(spec->resolution) * square(reach) / (2 * middle(radii) / spec->resolution);
    *memory += (size_t)(POISSON_BYTES_PER_SAMPLE * samples + 2 * POISSON_BYTES_PER_POINT * triangles);
    if (samples > MAX_POISSON_SAMPLES)
        return run_fail(run, WW_BAD_SPEC, "/mesher",
                        "the solve would have about %.0f million samples, and the limit is %.0f million; raise the "
                        "resolution's value, "
                        "or use the field mesher",
                        samples / 1e6, MAX_POISSON_SAMPLES / 1e6);
    return true;
}
