#include "engine/tunnel/layout/layout.h"

#include "engine/geometry/shapes/spline.h"
#include "engine/tunnel/resolve.h"

bool drawn_measure(const TunnelSpec *spec, Run *run, double *length)
{
    for (size_t i = 0; i < spec->drawing.chains.count; i++) {
        const Chain *chain = &spec->drawing.chains.items[i];
        SplineSpan *spans = drawing_fit(&spec->drawing, chain, run);

        for (size_t j = 0; spans && j + 1 < chain->nodes.count; j++)
            *length += spline_span_length(&spans[j]);
        run_free(run, spans);
    }
    return !run->failed;
}

static bool add_nodes(const TunnelSpec *spec, Run *run, Network *network)
{
    const Drawing *drawing = &spec->drawing;
    uint32_t *visits = run_alloc(run, drawing->nodes.count, sizeof *visits);

    for (size_t i = 0; visits && i < drawing->chains.count; i++)
        for (size_t j = 0; j < drawing->chains.items[i].nodes.count; j++)
            visits[drawing->chains.items[i].nodes.items[j]]++;
    for (size_t i = 0; visits && i < drawing->nodes.count && network_add_node(network, drawing->nodes.items[i], run);
         i++) {
        NodeSection size = drawing_section(drawing, i);
        double least = 4 * spec->resolution; /* the mesher could close a smaller passage */

        if (!isnan(size.width))
            network->nodes.items[i].size = (NodeSection){greater(size.width, least), greater(size.height, least)};
        network->nodes.items[i].rounded = visits[i] == 1;
    }
    run_free(run, visits);
    return !run->failed;
}

static void mark_squeezes(const TunnelSpec *spec, Network *network)
{
    for (uint32_t i = 0; i < network->stops.count; i++) {
        Stop *stop = &network->stops.items[i];
        ProfileShape shape = network->tunnels.items[stop->tunnel].profile.shape;

        stop->squeeze = !stop_is_last(network, i)
                     && !(tunnel_section_fits(spec, shape, stop_sample(network, i)->section)
                          && tunnel_section_fits(spec, shape, stop_sample(network, i + 1)->section));
    }
}

bool drawn_build(const TunnelSpec *spec, Run *run, Network *network)
{
    Indices nodes = {0};

    *network = (Network){!spec->floor.off, spec->drawing.curve == CURVE_STRAIGHT, .true_sections = spec->true_sections};
    if (!spec->drawing.nodes.count)
        return network_add_node(network, (Vec3){0, 0, 0}, run);
    if (!add_nodes(spec, run, network))
        return false;
    for (size_t i = 0; i < spec->drawing.chains.count; i++) {
        const Chain *tunnel = &spec->drawing.chains.items[i];
        Random random = random_stream((uint64_t)spec->common.seed, "drawn profile", i);

        nodes.count = 0;
        for (size_t j = 0; j < tunnel->nodes.count; j++)
            if (!array_push(run, &nodes, (uint32_t)tunnel->nodes.items[j]))
                return false;
        if (!network_add_tunnel(network, &nodes, ORIGIN_DRAWN, profile_pick(spec, tunnel, &random), run))
            return false;
    }
    if (spec->true_sections)
        mark_squeezes(spec, network);
    return true;
}
