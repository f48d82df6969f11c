#include "engine/tunnel/layout/network.h"

#include <assert.h>

#include "engine/geometry/shapes/spline.h"
#include "engine/tunnel/spec.h"

void network_free(Network *network, Run *run)
{
    run_free(run, network->nodes.items);
    run_free(run, network->tunnels.items);
    run_free(run, network->stops.items);
    run_free(run, network->samples.items);
}

bool network_add_node(Network *network, Vec3 position, Run *run)
{
    Node node = {position, NO_INDEX, 0, .number = (uint32_t)network->nodes.count};

    return array_push(run, &network->nodes, node);
}

double network_steepest(const Network *network, uint32_t first, uint32_t last)
{
    double sine_squared = 0;

    assert(first <= last && last < network->samples.count);
    for (const Sample *sample = &network->samples.items[first]; first < last; first++, sample++) {
        Vec3 step = vec_sub(sample[1].position, sample[0].position);
        step.z -= sample[1].section.depth - sample[0].section.depth;
        sine_squared = greater(square(step.z) / greater(vec_dot(step, step), 1e-18), sine_squared);
    }
    return degrees(arc_tangent(sqrt(sine_squared), sqrt(greater(0, 1 - sine_squared))));
}

/* Adds a stop at the newest sample. */
static bool add_stop(Network *network, uint32_t node_index, uint32_t passages, Run *run)
{
    Node *node = &network->nodes.items[node_index];
    Stop stop = {node_index, (uint32_t)network->tunnels.count - 1, (uint32_t)network->samples.count - 1,
                 .earlier = node->last_stop};

    node->last_stop = (uint32_t)network->stops.count;
    node->passages += passages;
    return array_push(run, &network->stops, stop);
}

/* Returns the newest tunnel's section at a node, and widens its profile to cover that section. */
static Section section_at(Network *network, uint32_t node)
{
    Profile *profile = &network->tunnels.items[network->tunnels.count - 1].profile;
    NodeSection size = network->nodes.items[node].size;

    if (!(size.width > 0))
        return profile->section;

    Section section = section_of(profile->shape, size.width, size.height);
    profile->radius = lesser(profile->radius, section_size(section));
    profile->reach = greater(profile->reach, hypotenuse(section.half_width, section.depth) + profile->swell);
    return section;
}

/* Samples the passage that starts at the newest stop. `last` is the section at its far end. */
static bool add_passage(Network *network, const SplineSpan *span, Section last, Points *scratch, Run *run)
{
    uint32_t index = (uint32_t)network->stops.count - 1;
    Stop *stop = &network->stops.items[index];

    /* Unevenly spaced nodes can make a spline very long, so check its length before allocating its samples. */
    stop->length = spline_span_length(span);
    if ((double)network->samples.count * SAMPLE_SPACING + stop->length > 2 * MAX_NETWORK_LENGTH)
        return run_fail(run, WW_BAD_SPEC, "/tunnels",
                        "the axes pass the limit of %g km at tunnel %u; draw less, or space its nodes more evenly",
                        MAX_NETWORK_LENGTH / 1e3, stop->tunnel);

    scratch->count = 0;
    if (!spline_span_sample(span, SAMPLE_SPACING, scratch, run)
        || !array_reserve(run, &network->samples, scratch->count))
        return false;

    Section first = network->samples.items[stop->sample].section;
    network->samples.items[stop->sample].stop = index;
    for (size_t i = 0; i < scratch->count; i++)
        network->samples.items[network->samples.count++] =
            (Sample){scratch->items[i], .stop = index,
                     .section = section_mix(first, last, (double)(i + 1) / (double)scratch->count)};
    stop->steepest = network_steepest(network, stop->sample, (uint32_t)network->samples.count - 1);
    stop->shaft = !network->floored || stop->steepest > MAX_FLOOR_SLOPE;
    return true;
}

/* Moves the samples around the corner at a stop onto a parabola, which leaves the legs about half a width from the
 * corner. The axis so stays within a quarter of a width of the corner, and between the heights of the legs. */
static void round_corner(Network *network, const Stop *stop)
{
    Sample *corner = &network->samples.items[stop->sample];
    int room = (int)lesser(stop->sample - stop[-1].sample, stop[1].sample - stop->sample) / 2;
    int steps = (int)lesser(room, round(section_size(corner->section) / SAMPLE_SPACING));
    Vec3 from = corner[-steps].position, apex = corner->position, to = corner[steps].position;

    for (int i = 1 - steps; i < steps; i++) {
        double share = (double)(i + steps) / (2 * steps);
        corner[i].position = vec_mix(vec_mix(from, apex, share), vec_mix(apex, to, share), share);
    }
}

static bool lay_axis(Network *network, const Indices *nodes, const Tunnel *tunnel, Run *run)
{
    Points points = {0};

    assert(nodes->count >= 2);
    for (size_t i = 0; i < nodes->count; i++)
        if (!array_push(run, &points, network->nodes.items[nodes->items[i]].position))
            return false;

    bool straight = network->straight && tunnel->origin == ORIGIN_DRAWN;
    SplineSpan *spans = straight ? spline_straight(points.items, points.count, run)
                                 : spline_fit(points.items, points.count, tunnel->closed, run);
    if (!spans
        || !array_push(run, &network->samples,
                       (Sample){points.items[0], .section = section_at(network, nodes->items[0])})
        || !add_stop(network, nodes->items[0], 1, run))
        return false;
    for (size_t i = 1; i < nodes->count; i++)
        if (!add_passage(network, &spans[i - 1], section_at(network, nodes->items[i]), &points, run)
            || !add_stop(network, nodes->items[i], i + 1 < nodes->count ? 2 : 1, run))
            return false;
    for (size_t i = 1; straight && i + 1 < nodes->count; i++)
        if (network->nodes.items[nodes->items[i]].rounded)
            round_corner(network, &network->stops.items[tunnel->first_stop + i]);
    run_free(run, spans);
    run_free(run, points.items);
    return true;
}

/* Sets the tangent and distance of each sample of a tunnel, and the steepest slope of each passage. */
static void measure_axis(Network *network, const Tunnel *tunnel)
{
    Sample *first = &network->samples.items[tunnel_first_sample(network, tunnel)];
    Sample *last = &network->samples.items[tunnel_last_sample(network, tunnel)];

    for (Sample *sample = first; sample <= last; sample++) {
        const Sample *before = sample > first ? sample - 1 : tunnel->closed ? last - 1 : first;
        const Sample *after = sample < last ? sample + 1 : tunnel->closed ? first + 1 : last;
        sample->tangent = vec_unit(vec_sub(after->position, before->position));
        sample->distance = sample > first ? before->distance + vec_distance(before->position, sample->position) : 0;
    }
    for (Stop *stop = &network->stops.items[tunnel->first_stop]; stop < &network->stops.items[tunnel->last_stop];
         stop++)
        stop->steepest = network_steepest(network, stop[0].sample, stop[1].sample);
}

bool network_add_tunnel(Network *network, const Indices *nodes, Origin origin, Profile profile, Run *run)
{
    uint32_t first_stop = (uint32_t)network->stops.count;
    Tunnel tunnel = {origin,
                     profile,
                     first_stop,
                     first_stop + (uint32_t)nodes->count - 1,
                     .closed = nodes->items[0] == nodes->items[nodes->count - 1],
                     .number = (uint32_t)network->tunnels.count};

    if (profile.sized)
        network->deepest = greater(network->deepest, profile.section.depth);
    if (!array_push(run, &network->tunnels, tunnel) || !lay_axis(network, nodes, &tunnel, run))
        return false;
    measure_axis(network, &tunnel);
    if (!junction_floors_level(network, &tunnel, run))
        return false;
    measure_axis(network, &tunnel);
    return true;
}

void network_remove_tunnel(Network *network)
{
    assert(network->tunnels.count > 0);

    const Tunnel *tunnel = &network->tunnels.items[--network->tunnels.count];

    network->samples.count = tunnel_first_sample(network, tunnel);
    while (network->stops.count > tunnel->first_stop) {
        size_t index = --network->stops.count;
        Node *node = &network->nodes.items[network->stops.items[index].node];
        assert(node->last_stop == index);
        node->last_stop = network->stops.items[index].earlier;
        node->passages -= index == tunnel->first_stop || index == tunnel->last_stop ? 1 : 2;
    }
}

bool network_graph(const Network *network, Run *run, Graph *graph)
{
    *graph = (Graph){0};
    for (size_t i = 0; i < network->nodes.count && network->nodes.items[i].number != NO_INDEX; i++)
        if (!array_push(run, &graph->nodes, network->nodes.items[i].position))
            return false;
    for (uint32_t i = 0; i < network->stops.count; i++) {
        const Stop *stop = &network->stops.items[i];
        assert(!stop_is_edge(network, i) || (stop->node < graph->nodes.count && stop[1].node < graph->nodes.count));
        if (stop_is_edge(network, i) && !array_push(run, &graph->edges, (Edge){stop->node, stop[1].node, stop->length}))
            return false;
    }
    return true;
}

uint32_t *network_edge_stops(const Network *network, Run *run)
{
    uint32_t *stops = run_alloc(run, network->stops.count, sizeof *stops);

    for (uint32_t i = 0, edge = 0; stops && i < network->stops.count; i++)
        if (stop_is_edge(network, i))
            stops[edge++] = i;
    return stops;
}

double network_widest_reach(const Network *network)
{
    double widest = 0;

    for (size_t i = 0; i < network->tunnels.count; i++)
        widest = greater(widest, network->tunnels.items[i].profile.reach);
    return widest;
}

double network_distance_to_node(const Network *network, uint32_t sample, uint32_t node)
{
    const Tunnel *tunnel = sample_tunnel(network, sample);
    double nearest = INFINITY;

    for (uint32_t i = network->nodes.items[node].last_stop; i != NO_INDEX; i = network->stops.items[i].earlier) {
        if (i < tunnel->first_stop || i > tunnel->last_stop)
            continue;
        double along = fabs(stop_sample(network, i)->distance - network->samples.items[sample].distance);
        nearest = lesser(nearest, tunnel->closed ? lesser(along, tunnel_length(network, tunnel) - along) : along);
    }
    return nearest;
}

uint32_t network_find_node(const Network *network, int64_t number)
{
    uint32_t node = 0;

    while (network->nodes.items[node].number != number) {
        node++;
        assert(node < network->nodes.count);
    }
    return node;
}

/* Whether a shaft leads down from a node, and so leaves a hole in its floor. */
static bool has_hole(const Network *network, uint32_t node)
{
    double height = network->nodes.items[node].position.z - 1;

    for (uint32_t i = network->nodes.items[node].last_stop; i != NO_INDEX; i = network->stops.items[i].earlier) {
        const Stop *stop = &network->stops.items[i];
        bool is_first = i == network->tunnels.items[stop->tunnel].first_stop;

        if ((!stop_is_last(network, i) && stop->shaft && network->nodes.items[stop[1].node].position.z < height)
            || (!is_first && stop[-1].shaft && network->nodes.items[stop[-1].node].position.z < height))
            return true;
    }
    return false;
}

bool network_is_drivable(const Network *network, const Stop *stop, const Robot *robot)
{
    return stop_is_drivable(stop, robot)
        && !(network->true_sections && (has_hole(network, stop->node) || has_hole(network, stop[1].node)));
}
