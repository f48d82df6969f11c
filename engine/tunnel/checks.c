#include "engine/tunnel/checks.h"

#include <inttypes.h>
#include <stdio.h>

#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/field/poisson.h"
#include "engine/tunnel/fittings.h"
#include "engine/tunnel/resolve.h"
#include "engine/tunnel/workings/workings.h"

#define BYTES_PER_TRIANGLE 110 /* at the peak: the field, the mesh and the checks' tables */
#define MAX_POISSON_SAMPLES 1e8

static void check_features(const TunnelSpec *spec, Run *run)
{
    double widest = tunnel_radius_extremes(spec).max;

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

static void check_profile(const TunnelSpec *given, const TunnelSpec *spec, Run *run)
{
    double radius = tunnel_radius_extremes(spec).min, plain = tunnel_least_plain_radius(spec);

    if (spec->resolution > radius / 2) {
        run_fail(run, WW_BAD_SPEC, "/resolution", "%g m is too coarse for a radius of %g m; use at most %g",
                 spec->resolution, radius, radius / 2);
    } else if (!spec->floor.off && spec->floor.depth >= plain) {
        run_fail(run, WW_BAD_SPEC, "/floor/depth",
                 "a floor %g m below the axis lies outside a radius of %g m; use about %g, or set floor to false",
                 spec->floor.depth, plain, plain / 2);
    } else if (!tunnel_fits_robot(spec) && !(isnan(given->profile.width) && isnan(given->profile.height))) {
        Core core = tunnel_core(spec);
        double slack = spec->profile.shape == PROFILE_RECTANGULAR ? 1 : 1.6;
        run_fail(run, WW_BAD_SPEC, "/profile",
                 "is too small for the robot; use a width of at least %.1f and a height of at least %.1f",
                 ceil(20 * slack * (core.half_width + 0.1)) / 10,
                 ceil(10 * slack * (greater(core.height, 2 * core.roof) + 0.2)) / 10);
    } else if (!tunnel_fits_robot(spec)) {
        run_fail(run, WW_BAD_SPEC, "/radius",
                 "the narrowest tunnel has a radius of %g m, but the robot needs %.2f m; widen it, or lower "
                 "robot.radius, robot.height, floor.depth or resolution",
                 radius, tunnel_least_radius(given));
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
        if (!spec->drawing.chains.count && !workings_asked(spec))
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

/* Refuses sizes that would have no effect. */
static void check_sizes(const TunnelSpec *given, const TunnelSpec *spec, Run *run)
{
    bool sized = given->drawing.sections.count || spec_any_given(tunnel_profile_fields, &given->profile);
    char pointer[48];

    if (!isnan(given->radius.min) && !isnan(given->profile.width))
        run_fail(run, WW_BAD_SPEC, "/radius", "has no effect when profile.width is given; drop one of them");
    for (size_t i = 0; i < given->drawing.chains.count; i++) {
        const Chain *own = &given->drawing.chains.items[i];

        sized |= spec_any_given(tunnel_profile_fields, &own->profile);
        if (isnan(own->radius.min) || isnan(own->profile.width))
            continue;
        snprintf(pointer, sizeof pointer, "/tunnels/%zu/radius", i);
        run_fail(run, WW_BAD_SPEC, pointer, "has no effect when profile.width is given; drop one of them");
    }
    if (sized && given->floor.off)
        run_fail(run, WW_BAD_SPEC, "/floor",
                 "a profile or a section always has a floor; leave this out, and set robot.travel to fly");
    if (!isnan(given->floor.depth) && isinf(tunnel_least_plain_radius(spec)))
        run_fail(run, WW_BAD_SPEC, "/floor/depth",
                 "has no effect, as a profile's floor lies half its height below the axis; leave it out");
}

static void check_dressing(const TunnelSpec *given, const TunnelSpec *spec, Run *run)
{
    if (given->floor.off && spec_any_given(tunnel_fittings_fields, &given->fittings))
        run_fail(run, WW_BAD_SPEC, "/fittings", "need a floor; leave out either them or floor");
    if (given->floor.off && !isnan(spec->blasting.round))
        run_fail(run, WW_BAD_SPEC, "/blasting", "marks only tunnels that have a floor; leave out either it or floor");
    if (!isnan(given->fittings.lamp_spacing) && isnan(spec->fittings.lamps))
        run_fail(run, WW_BAD_SPEC, "/fittings/lamp_spacing", "has no effect without lamps; give fittings.lamps too");
    if (!isnan(given->fittings.gauge) && isnan(spec->fittings.rails))
        run_fail(run, WW_BAD_SPEC, "/fittings/gauge", "has no effect without rails; give fittings.rails too");
}

static void check_mission_end(const TunnelSpec *spec, size_t count, int64_t node, const char *pointer, Run *run)
{
    if (spec->drawing.chains.count && node >= (int64_t)count && !spec->grown.count && !spec->connectors.count)
        run_fail(run, WW_BAD_SPEC, pointer, "there is no node %" PRId64 "; nodes are numbered from 0 to %zu", node,
                 count - 1);
}

bool tunnel_check_fields(const TunnelSpec *given, const TunnelSpec *spec, Run *run)
{
    size_t nodes = given->drawing.nodes.count ? given->drawing.nodes.count : spec->drawing.nodes.count;

    check_mission_end(spec, nodes, given->start, "/start", run);
    check_mission_end(spec, nodes, given->goal, "/goal", run);
    check_sizes(given, spec, run);
    check_profile(given, spec, run);
    check_dressing(given, spec, run);
    check_growth(spec, run);
    if (spec->floor.off && spec->robot.travel == TRAVEL_DRIVE)
        run_fail(run, WW_BAD_SPEC, "/floor",
                 "the robot drives, and needs a floor; leave this out, or set robot.travel to fly");
    check_features(spec, run);
    if (spec->goal != SPEC_ABSENT && spec->goal == spec->start)
        run_fail(run, WW_BAD_SPEC, "/goal", "is the same node as start; name another, or leave it out");
    return !run->failed;
}

bool tunnel_check_cost(const TunnelSpec *spec, double drawn_length, Run *run, size_t *memory)
{
    double grown = spec->grown.count ? (double)spec->grown.count * range_middle(spec->grown.length) : 0;
    double connectors =
        spec->connectors.count ? (double)spec->connectors.count * range_middle(spec->connectors.span) : 0;
    double length = isnan(spec->length) ? drawn_length + grown + connectors : spec->length, farthest = 0;
    Range radii = tunnel_radius_extremes(spec);

    if (length > MAX_NETWORK_LENGTH)
        return run_fail(
            run, WW_BAD_SPEC, grown >= connectors ? "/grown/count" : "/connectors/count",
            "the network would be about %.1f km long, and the limit is %g km; ask for fewer or shorter tunnels",
            length / 1e3, MAX_NETWORK_LENGTH / 1e3);

    /* Estimate the triangles from the area of the walls, including the caps at the tunnels' ends. */
    double tunnels = (double)((size_t)spec->grown.count + spec->drawing.chains.count);
    double area = 2 * PI * range_middle(radii) * (length + range_middle(radii) * (tunnels + 1));
    if (spec->chambers.count > 0)
        area += (double)spec->chambers.count * 3 * PI * square(range_middle(spec->chambers.radius));
    double triangles = ISOSURFACE_DENSITY * area / square(spec->resolution);
    if (triangles > MAX_TRIANGLES && !isnan(spec->length))
        return refuse_length(length, triangles, spec->resolution, run);
    if (triangles > MAX_TRIANGLES)
        return run_fail(
            run, WW_BAD_SPEC, "/resolution",
            "the mesh would have about %.0f million triangles, and the limit is %d million; use at least %.2f",
            triangles / 1e6, MAX_TRIANGLES / 1000000,
            ceil(100 * spec->resolution * sqrt(triangles / MAX_TRIANGLES)) / 100);

    for (size_t i = 0; i < spec->drawing.nodes.count; i++)
        farthest = greater(farthest, vec_largest(spec->drawing.nodes.items[i]));
    if (!isosurface_check_extent(farthest + grown, spec->resolution, WW_BAD_SPEC, run))
        return false;

    /* Even a brick that holds only air needs a record. That matters in a wide tunnel with fine cells. */
    double bricks = area * radii.max / 2 / (BRICK_SAMPLES * square(spec->resolution) * spec->resolution);
    *memory =
        (size_t)(8e6 + 1.3 * BYTES_PER_TRIANGLE * triangles + 1200 * bricks + tunnel_dressing_memory(spec, length));
    if (spec->mesher != MESHER_POISSON)
        return true;

    /* The Poisson solver stores every sample of each brick, from the axis to one brick beyond the wall. */
    double reach = radii.max * (1 + spec->roughness.max) / spec->resolution + BRICK_SIDE;
    double samples = area / square(spec->resolution) * square(reach) / (2 * range_middle(radii) / spec->resolution);
    *memory += (size_t)(POISSON_BYTES_PER_SAMPLE * samples + 2 * POISSON_BYTES_PER_POINT * triangles);
    if (samples > MAX_POISSON_SAMPLES)
        return run_fail(run, WW_BAD_SPEC, "/mesher",
                        "the solve would have about %.0f million samples, and the limit is %.0f million; raise the "
                        "resolution's value, "
                        "or use the field mesher",
                        samples / 1e6, MAX_POISSON_SAMPLES / 1e6);
    return true;
}
