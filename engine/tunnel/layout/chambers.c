#include "engine/tunnel/layout/layout.h"

#include <inttypes.h>

#include "engine/tunnel/layout/axis_index.h"
#include "engine/tunnel/resolve.h"

#define MAX_DETOUR 1.2 /* the most length per straight-line distance of a passage that leads away from a node */

/* Whether a node joins three or more edges of the graph. In a network with floors, no passage there may be a shaft. */
static bool suits_chamber(const Network *network, const Node *node)
{
    unsigned passages = 0;

    for (uint32_t i = node->last_stop; i != NO_INDEX; i = network->stops.items[i].earlier) {
        const Stop *stop = &network->stops.items[i];
        const Stop *both[] = {i == network->tunnels.items[stop->tunnel].first_stop ? NULL : stop - 1,
                              stop_is_last(network, i) ? NULL : stop};

        for (size_t side = 0; side < COUNT_OF(both); side++) {
            if (both[side] && both[side]->shaft && network->floored)
                return false;
            passages += both[side] && !both[side]->stub;
        }
    }
    return passages > 2;
}

/* Returns the distance in metres from a chamber's centre to the nearest other chamber or tunnel wall. The walls of
 * passages that lead straight away from the node do not count. */
static double room_at(const Network *network, uint32_t node, Vec3 centre, const Features *features,
                      AxisIndex *axis_index)
{
    const Indices *near = axis_index_near(axis_index, centre);
    double room = INFINITY;

    for (size_t i = 0; i < near->count; i++) {
        double apart = vec_distance(network->samples.items[near->items[i]].position, centre);
        if (network_distance_to_node(network, near->items[i], node) > MAX_DETOUR * apart + 2 * SAMPLE_SPACING)
            room = lesser(room, apart - sample_tunnel(network, near->items[i])->profile.reach);
    }
    for (size_t i = 0; i < features->chambers.count; i++) {
        const Chamber *other = &features->chambers.items[i];
        room = lesser(room, vec_distance(other->centre, centre) - other->radius * (1 + other->roughness));
    }
    return room;
}

bool chambers_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features)
{
    const ChamberSpec *asked = &spec->chambers;
    Random random = random_stream((uint64_t)spec->common.seed, "chambers", 0);
    double wall = 1.5 * tunnel_least_wall(spec), swell = 1 + asked->roughness;
    Indices junctions = {0};
    AxisIndex axis_index;

    if (asked->count <= 0)
        return true;
    for (uint32_t i = 0; i < network->nodes.count; i++)
        if (suits_chamber(network, &network->nodes.items[i]))
            array_push(run, &junctions, i);
    if (run->failed || !axis_index_build(network, asked->radius.max * swell + wall, run, &axis_index))
        return false;

    /* Try the junctions in a random order, each at most once. */
    size_t total = junctions.count;
    while (junctions.count && features->chambers.count < (size_t)asked->count && run_poll(run, 0)) {
        uint32_t *picked = &junctions.items[random_below(&random, junctions.count)], node = *picked;
        const Sample *sample = stop_sample(network, network->nodes.items[node].last_stop);
        Vec3 centre = sample->position;
        double largest = floor(1000 * (room_at(network, node, centre, features, &axis_index) - wall) / swell) / 1000;
        double radius = lesser(thousandths(random_in(&random, asked->radius)), largest);

        *picked = junctions.items[--junctions.count];
        if (largest >= asked->radius.min)
            array_push(run, &features->chambers,
                       (Chamber){node, centre, radius, asked->roughness, sample->section.depth});
    }
    axis_index_free(&axis_index);
    if (run->failed || features->chambers.count == (size_t)asked->count)
        return !run->failed;
    return run_fail(run, WW_INFEASIBLE, "/chambers/count",
                    "only %zu of %" PRId64 " chambers fit at the network's %zu junctions; lower the count or "
                    "chambers.radius, or add tunnels",
                    features->chambers.count, asked->count, total);
}
