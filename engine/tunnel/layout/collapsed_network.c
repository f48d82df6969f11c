#include "engine/tunnel/layout/collapsed_network.h"

/* A stop of a tunnel that is being put together: its new node, and its sample and its passage in the old network. */
typedef struct Waypoint {
    uint32_t node, sample;
    const Stop *passage;
} Waypoint;

typedef struct Salvage {
    const Network *network;
    Network *remains;
    ARRAY(Waypoint) waypoints;
    Run *run;
} Salvage;

static bool add_stub_end(Salvage *salvage, uint32_t sample, const Stop *passage)
{
    Waypoint end = {(uint32_t)salvage->remains->nodes.count, sample, passage};
    Node node = {salvage->network->samples.items[sample].position, NO_INDEX, 0, NO_INDEX};

    return array_push(salvage->run, &salvage->remains->nodes, node)
        && array_push(salvage->run, &salvage->waypoints, end);
}

/* Makes a tunnel of the waypoints, if there are two, and clears them. */
static bool finish_tunnel(Salvage *salvage, Tunnel tunnel)
{
    const Sample *samples = salvage->network->samples.items;
    const Waypoint *points = salvage->waypoints.items;
    size_t count = salvage->waypoints.count;
    Network *remains = salvage->remains;

    salvage->waypoints.count = 0;
    if (count < 2)
        return true;
    tunnel.first_stop = (uint32_t)remains->stops.count;
    tunnel.last_stop = tunnel.first_stop + (uint32_t)count - 1;
    tunnel.closed = points[0].node == points[count - 1].node;
    for (size_t i = 0; i < count; i++) {
        Node *node = &remains->nodes.items[points[i].node];
        Stop stop = *points[i].passage;
        bool last = i + 1 == count;

        stop.node = points[i].node;
        stop.tunnel = (uint32_t)remains->tunnels.count;
        stop.sample = (uint32_t)remains->samples.count;
        stop.earlier = node->last_stop;
        stop.stub = !last && (node->number == NO_INDEX || remains->nodes.items[points[i + 1].node].number == NO_INDEX);
        node->last_stop = (uint32_t)remains->stops.count;
        node->passages += i && !last ? 2 : 1;
        for (uint32_t j = points[i].sample; j < (last ? points[i].sample + 1 : points[i + 1].sample); j++) {
            Sample sample = samples[j];
            sample.distance -= samples[points[0].sample].distance;
            sample.stop = node->last_stop - last;
            array_push(salvage->run, &remains->samples, sample);
        }
        array_push(salvage->run, &remains->stops, stop);
    }
    return array_push(salvage->run, &remains->tunnels, tunnel) && !salvage->run->failed;
}

bool remains_build(const Network *network, const Fate *fates, const double *distances, Run *run, Network *remains)
{
    Salvage salvage = {network, remains, .run = run};
    uint32_t *nodes = run_alloc(run, network->nodes.count, sizeof *nodes);

    *remains = (Network){.floored = network->floored};
    for (uint32_t i = 0; nodes && i < network->nodes.count; i++) {
        nodes[i] = (uint32_t)remains->nodes.count;
        if (isfinite(distances[i]))
            array_push(run, &remains->nodes, (Node){network->nodes.items[i].position, NO_INDEX, 0, i});
    }
    for (uint32_t i = 0; nodes && i < network->stops.count && !run->failed; i++) {
        const Stop *stop = &network->stops.items[i];

        if (isinf(distances[stop->node]))
            continue;
        if (i && fates[i - 1].stubs[1])
            add_stub_end(&salvage, stop->sample - fates[i - 1].stubs[1], stop - 1);
        array_push(run, &salvage.waypoints, (Waypoint){nodes[stop->node], stop->sample, stop});
        if (fates[i].stubs[0])
            add_stub_end(&salvage, stop->sample + fates[i].stubs[0], stop);
        if (!run->failed && (fates[i].fallen || stop_is_last(network, i)))
            finish_tunnel(&salvage, network->tunnels.items[stop->tunnel]);
    }
    return !run->failed;
}
