/* Builds the network that is left after cave-ins. It walks along each old tunnel, collects the stops that can still be
 * reached, and ends a new tunnel at each fallen passage. */
#include "engine/tunnel/layout/layout.h"

#include <assert.h>

/* A stop of the tunnel that is being rebuilt. `node` is in the new network; `sample` and `passage` are in the old
 * one. */
typedef struct Waypoint {
    uint32_t node, sample;
    const Stop *passage;
} Waypoint;

typedef struct Rebuild {
    const Network *network;
    Network *collapsed;
    ARRAY(Waypoint) waypoints;
    Run *run;
} Rebuild;

static bool add_stub_end(Rebuild *rebuild, uint32_t sample, const Stop *passage)
{
    Waypoint end = {(uint32_t)rebuild->collapsed->nodes.count, sample, passage};
    Node node = {rebuild->network->samples.items[sample].position, NO_INDEX, .number = NO_INDEX};

    return array_push(rebuild->run, &rebuild->collapsed->nodes, node)
        && array_push(rebuild->run, &rebuild->waypoints, end);
}

/* Makes a tunnel from the waypoints if there are at least two, and clears the list. */
static bool finish_tunnel(Rebuild *rebuild, Tunnel tunnel)
{
    const Sample *samples = rebuild->network->samples.items;
    const Waypoint *points = rebuild->waypoints.items;
    size_t count = rebuild->waypoints.count;
    Network *collapsed = rebuild->collapsed;

    rebuild->waypoints.count = 0;
    if (count < 2)
        return true;
    tunnel.first_stop = (uint32_t)collapsed->stops.count;
    tunnel.last_stop = tunnel.first_stop + (uint32_t)count - 1;
    tunnel.closed = points[0].node == points[count - 1].node;
    for (size_t i = 0; i < count; i++) {
        Node *node = &collapsed->nodes.items[points[i].node];
        Stop stop = *points[i].passage;
        bool last = i + 1 == count;

        stop.node = points[i].node;
        stop.tunnel = (uint32_t)collapsed->tunnels.count;
        stop.sample = (uint32_t)collapsed->samples.count;
        stop.earlier = node->last_stop;
        stop.stub =
            !last && (node->number == NO_INDEX || collapsed->nodes.items[points[i + 1].node].number == NO_INDEX);
        node->last_stop = (uint32_t)collapsed->stops.count;
        node->passages += i && !last ? 2 : 1;
        for (uint32_t j = points[i].sample; j < (last ? points[i].sample + 1 : points[i + 1].sample); j++) {
            Sample sample = samples[j];
            sample.distance -= samples[points[0].sample].distance;
            sample.stop = node->last_stop - last;
            array_push(rebuild->run, &collapsed->samples, sample);
        }
        array_push(rebuild->run, &collapsed->stops, stop);
    }
    return array_push(rebuild->run, &collapsed->tunnels, tunnel) && !rebuild->run->failed;
}

bool collapsed_network_build(const Network *network, const PassageState *states, const double *distances, Run *run,
                             Network *collapsed)
{
    Rebuild rebuild = {network, collapsed, .run = run};
    uint32_t *nodes = run_alloc(run, network->nodes.count, sizeof *nodes);

    assert(collapsed != network);
    *collapsed = (Network){network->floored, network->straight, .true_sections = network->true_sections};
    for (uint32_t i = 0; nodes && i < network->nodes.count; i++) {
        nodes[i] = (uint32_t)collapsed->nodes.count;
        if (isfinite(distances[i]))
            array_push(run, &collapsed->nodes, (Node){network->nodes.items[i].position, NO_INDEX, .number = i});
    }
    for (uint32_t i = 0; nodes && i < network->stops.count && !run->failed; i++) {
        const Stop *stop = &network->stops.items[i];

        if (isinf(distances[stop->node]))
            continue;
        if (i && states[i - 1].stubs[1])
            add_stub_end(&rebuild, stop->sample - states[i - 1].stubs[1], stop - 1);
        array_push(run, &rebuild.waypoints, (Waypoint){nodes[stop->node], stop->sample, stop});
        if (states[i].stubs[0])
            add_stub_end(&rebuild, stop->sample + states[i].stubs[0], stop);
        if (!run->failed && (states[i].fallen || stop_is_last(network, i)))
            finish_tunnel(&rebuild, network->tunnels.items[stop->tunnel]);
    }
    return !run->failed;
}
