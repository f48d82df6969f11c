#include "engine/tunnel/ground_truth.h"

#include <assert.h>

#include "engine/drawing/warnings.h"
#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/resolve.h"

#define NOTABLE_SHIFT 0.5 /* m: a drawn node farther than this above or below the axis gets a warning */

static void warn_of_floor(const Network *network, const TunnelSpec *spec, uint32_t index, Emitter *warnings)
{
    const Tunnel *tunnel = &network->tunnels.items[index];
    const Drawing *drawing = &spec->drawing;
    const Stop *worst = NULL, *moved = NULL;
    uint32_t number = drawing_chain_number(drawing, index);
    double farthest = NOTABLE_SHIFT;

    for (uint32_t i = tunnel->first_stop; i <= tunnel->last_stop; i++) {
        const Stop *stop = &network->stops.items[i];
        double shift = fabs(stop_sample(network, i)->position.z - network->nodes.items[stop->node].position.z);
        if ((stop->shaft || stop->steepest > spec->robot.max_slope) && (!worst || stop->steepest > worst->steepest))
            worst = stop;
        if (shift > farthest && !(network->straight && network->nodes.items[stop->node].rounded)) {
            farthest = shift;
            moved = stop;
        }
    }
    if (worst && worst->steepest > spec->robot.max_slope)
        emit_format(warnings, NULL, "Tunnel %u is too steep to drive: %d degrees between nodes %s and %s.", number,
                    (int)ceil(worst->steepest), drawing_label(drawing, worst->node).text,
                    drawing_label(drawing, worst[1].node).text);
    else if (worst)
        emit_format(
            warnings, NULL,
            "Tunnel %u has no floor between nodes %s and %s, as it parts too steeply from a tunnel that it meets.",
            number, drawing_label(drawing, worst->node).text, drawing_label(drawing, worst[1].node).text);
    if (moved)
        emit_format(warnings, NULL, "Tunnel %u passes %d cm above or below node %s, to share the floor of a junction.",
                    number, (int)round(farthest * 100), drawing_label(drawing, moved->node).text);
}

static void warn_of_squeezes(const Network *network, const Drawing *drawing, uint32_t index, Emitter *warnings)
{
    const Tunnel *tunnel = &network->tunnels.items[index];
    const Stop *stops = network->stops.items;

    for (uint32_t i = tunnel->first_stop; i < tunnel->last_stop; i++) {
        uint32_t first = i;

        while (stops[i].squeeze)
            i++;
        if (i > first)
            emit_format(warnings, NULL,
                        "Tunnel %u is too small for the robot between nodes %s and %s, so missions avoid it.",
                        drawing_chain_number(drawing, index), drawing_label(drawing, stops[first].node).text,
                        drawing_label(drawing, stops[i].node).text);
    }
}

void tunnel_warn_of_axes(const Network *network, const TunnelSpec *spec, Emitter *warnings)
{
    for (uint32_t i = 0; i < spec->drawing.chains.count; i++) {
        if (network->floored && !robot_flies(&spec->robot))
            warn_of_floor(network, spec, i, warnings);
        warn_of_squeezes(network, &spec->drawing, i, warnings);
    }
}

/* Adds the axis of the passage that starts at a stop, in pieces about as long as the passage is wide. */
static void trace_passage(const Network *network, const Stop *stop, Run *run, CentreLines *lines)
{
    const Tunnel *tunnel = &network->tunnels.items[stop->tunnel];
    uint32_t stride = (uint32_t)ceil(tunnel->profile.radius / SAMPLE_SPACING), from = stop->node;

    assert(lines->points.items);
    lines->points.items[stop[0].node] = network->samples.items[stop[0].sample].position;
    lines->points.items[stop[1].node] = network->samples.items[stop[1].sample].position;
    for (uint32_t sample = stop->sample + stride; sample < stop[1].sample + stride; sample += stride) {
        uint32_t to = sample < stop[1].sample ? (uint32_t)lines->points.count : stop[1].node;

        if (sample < stop[1].sample)
            array_push(run, &lines->points, network->samples.items[sample].position);
        array_push(run, &lines->pieces,
                   (CentreLine){from, to, tunnel->number, sample_breadth(network, sample - stride)});
        from = to;
    }
}

bool tunnel_warn_of_drawing(const Network *network, const TunnelSpec *spec, Run *run, World *world)
{
    CentreLines lines = {0};

    if (!spec->drawing.chains.count || grid_is_asked(spec))
        return true;
    for (size_t i = 0; i < network->nodes.count; i++)
        array_push(run, &lines.points, network->nodes.items[i].position);
    for (uint32_t i = 0; i < network->stops.count && !run->failed; i++)
        if (!stop_is_last(network, i) && network->tunnels.items[network->stops.items[i].tunnel].origin == ORIGIN_DRAWN)
            trace_passage(network, &network->stops.items[i], run, &lines);
    return drawing_warn(&spec->drawing, &lines, tunnel_radius_extremes(spec).max, run, world);
}
