#include "engine/tunnel/layout/layout.h"

#include <inttypes.h>

#include "engine/geometry/shapes/spline.h"
#include "engine/world/drawing.h"

static void check_mission_end(const TunnelSpec *spec, int64_t node, const char *pointer, Run *run)
{
    if (node >= (int64_t)spec->nodes.count && !spec->grown.count && !spec->connectors.count)
        run_fail(run, WW_BAD_SPEC, pointer, "there is no node %" PRId64 "; nodes are numbered from 0 to %zu", node,
                 spec->nodes.count - 1);
}

bool drawn_check(const TunnelSpec *spec, Run *run)
{
    if (!drawing_check(&DRAWING(spec->nodes, spec->tunnels, "tunnel"), run) || !spec->tunnels.count)
        return !run->failed;
    check_mission_end(spec, spec->start, "/start", run);
    check_mission_end(spec, spec->goal, "/goal", run);
    return !run->failed;
}

bool drawn_measure(const TunnelSpec *spec, Run *run, double *length)
{
    Points points = {0};

    if (!drawing_check(&DRAWING(spec->nodes, spec->tunnels, "tunnel"), run))
        return false;
    for (const DrawnTunnel *tunnel = spec->tunnels.items; tunnel < spec->tunnels.items + spec->tunnels.count;
         tunnel++) {
        const Chain *chain = &tunnel->nodes;

        points.count = 0;
        for (size_t i = 0; i < chain->count; i++)
            if (!array_push(run, &points, spec->nodes.items[chain->items[i]]))
                return false;

        SplineSpan *spans =
            spline_fit(points.items, chain->count, chain->items[0] == chain->items[chain->count - 1], run);
        for (size_t i = 0; spans && i + 1 < chain->count; i++)
            *length += spline_span_length(&spans[i]);
        run_free(run, spans);
    }
    return !run->failed;
}

static double pick_rounded(Random *random, Range range)
{
    return clamp(thousandths(random_in(random, range)), range.min, range.max);
}

Profile profile_pick(Range radius, Range roughness, Random *random)
{
    Profile profile;

    profile.radius = pick_rounded(random, radius);
    profile.roughness = pick_rounded(random, roughness);
    profile.reach = profile.radius * (1 + profile.roughness);
    return profile;
}

bool drawn_build(const TunnelSpec *spec, Run *run, Network *network)
{
    Indices nodes = {0};

    *network = (Network){.floored = !spec->floor.off};
    if (!spec->nodes.count)
        return network_add_node(network, (Vec3){0, 0, 0}, run);
    for (size_t i = 0; i < spec->nodes.count; i++)
        if (!network_add_node(network, spec->nodes.items[i], run))
            return false;

    for (size_t i = 0; i < spec->tunnels.count; i++) {
        const DrawnTunnel *tunnel = &spec->tunnels.items[i];
        Range radius = range_or(tunnel->radius, spec->radius), roughness = range_or(tunnel->roughness, spec->roughness);
        Random random = random_stream((uint64_t)spec->common.seed, "drawn profile", i);
        Profile profile = profile_pick(radius, roughness, &random);

        /* Use the largest possible reach, so that a drawing that is valid for one seed is valid for all. */
        profile.reach = radius.max * (1 + roughness.max);
        nodes.count = 0;
        for (size_t j = 0; j < tunnel->nodes.count; j++)
            if (!array_push(run, &nodes, (uint32_t)tunnel->nodes.items[j]))
                return false;
        if (!network_add_tunnel(network, &nodes, ORIGIN_DRAWN, profile, run))
            return false;
    }
    return true;
}
