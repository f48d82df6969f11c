#include "engine/cave/skeleton.h"

#include <assert.h>

#include "engine/cave/resolve.h"
#include "engine/geometry/curl_noise.h"
#include "engine/geometry/shapes/spline.h"

#define GUIDE_SPACING 3.0   /* m between the structural points of a drawn passage */
#define BED_WAVELENGTH 45.0 /* m */

bool skeleton_join(Skeleton *skeleton, uint32_t from, uint32_t to, Run *run)
{
    const Vec3 *nodes = skeleton->graph.nodes.items;

    assert(from < skeleton->graph.nodes.count && to < skeleton->graph.nodes.count);
    return array_push(run, &skeleton->graph.edges, (Edge){from, to, vec_distance(nodes[from], nodes[to])});
}

uint32_t skeleton_add(Skeleton *skeleton, Vec3 position, Joint joint, uint32_t previous, Run *run)
{
    uint32_t node = (uint32_t)skeleton->joints.count;
    bool added = array_push(run, &skeleton->graph.nodes, vec_thousandths(position))
              && array_push(run, &skeleton->joints, joint)
              && (previous == NO_INDEX || skeleton_join(skeleton, previous, node, run));

    assert(!added || skeleton->joints.count == skeleton->graph.nodes.count);
    return added ? node : NO_INDEX;
}

/* Returns the size part of the way from `ends[0]` to `ends[1]`. If only one has a section, it holds for its half. */
static NodeSection size_along(const Drawing *drawing, const int64_t ends[2], double share)
{
    NodeSection from = drawing_section(drawing, (size_t)ends[0]), to = drawing_section(drawing, (size_t)ends[1]);

    if (isnan(from.width) || isnan(to.width))
        return share < 0.5 ? from : to;
    return (NodeSection){mix(from.width, to.width, share), mix(from.height, to.height, share)};
}

static bool add_passage(Skeleton *skeleton, const CaveSpec *spec, uint32_t index, Points *points, Run *run)
{
    const Chain *passage = &spec->drawing.chains.items[index];
    const int64_t *nodes = passage->nodes.items;
    size_t count = passage->nodes.count, memory;
    Joint joint = {.radius = range_or(passage->radius, spec->radius)};

    assert(skeleton->joints.items);
    for (size_t i = 0; i < count; i++) {
        Range *radius = &skeleton->joints.items[nodes[i]].radius;
        *radius = (Range){greater(radius->min, joint.radius.min), greater(radius->max, joint.radius.max)};
    }

    SplineSpan *spans = drawing_fit(&spec->drawing, passage, run);
    for (size_t i = 0; spans && i + 1 < count; i++) {
        uint32_t previous = (uint32_t)nodes[i];
        double length_so_far = (double)(skeleton->joints.count - spec->drawing.nodes.count) * GUIDE_SPACING / 2;
        points->count = 0;
        if ((length_so_far + spline_span_length(&spans[i]) > MAX_CAVE_LENGTH
             && !cave_check_cost(spec, length_so_far + spline_span_length(&spans[i]), WW_BAD_SPEC, run, &memory))
            || !spline_span_sample(&spans[i], GUIDE_SPACING, points, run))
            return false;
        for (size_t j = 0; j + 1 < points->count && previous != NO_INDEX; j++) {
            joint.size = size_along(&spec->drawing, &nodes[i], (double)(j + 1) / (double)points->count);
            previous =
                skeleton_add(skeleton, box_clamp(cave_outer_bounds(spec), points->items[j]), joint, previous, run);
        }
        if (previous == NO_INDEX || !skeleton_join(skeleton, previous, (uint32_t)nodes[i + 1], run))
            return false;
    }
    run_free(run, spans);
    while (skeleton->edge_chains.count < skeleton->graph.edges.count)
        if (!array_push(run, &skeleton->edge_chains, index))
            return false;
    return !run->failed;
}

bool skeleton_from_guide(const CaveSpec *spec, Run *run, Skeleton *skeleton)
{
    Points points = {0};

    *skeleton = (Skeleton){0};
    for (size_t i = 0; i < spec->drawing.nodes.count; i++)
        if (skeleton_add(skeleton, spec->drawing.nodes.items[i], (Joint){.size = drawing_section(&spec->drawing, i)},
                         NO_INDEX, run)
            == NO_INDEX)
            return false;
    for (uint32_t i = 0; i < spec->drawing.chains.count; i++)
        if (!add_passage(skeleton, spec, i, &points, run))
            return false;
    return true;
}

/* Returns the bed's height, in no particular unit. It dips along the spec's `direction`, if there is one. */
static double bed_height(const CaveSpec *spec, Vec3 point)
{
    Random random = random_stream((uint64_t)spec->common.seed, "bed", 0);
    Vec3 place = vec_scale(vec_flat(point), 1 / BED_WAVELENGTH), way = vec_unit(spec->direction);

    return noise_at(place, (uint32_t)random_bits(&random))
         + (isnan(spec->direction.x) ? 0 : 20 * way.z * vec_dot(place, way));
}

void skeleton_follow_bed(Skeleton *skeleton, const CaveSpec *spec, double max_slope)
{
    Graph *graph = &skeleton->graph;
    Vec3 *nodes = graph->nodes.items, start = nodes[0];
    Box bounds = box_include(cave_inner_bounds(spec), start);
    double steepest = 1 / BED_WAVELENGTH, base = bed_height(spec, start);

    for (size_t i = 0; i < graph->nodes.count; i++)
        nodes[i].z = bed_height(spec, nodes[i]) - base;
    for (const Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++)
        steepest = greater(steepest, fabs(nodes[edge->to].z - nodes[edge->from].z) / greater(edge->length, 0.01));
    for (size_t i = 0; i < graph->nodes.count; i++)
        nodes[i].z =
            thousandths(clamp(start.z + nodes[i].z * grade_of(max_slope) / steepest, bounds.min.z, bounds.max.z));
    for (Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++)
        edge->length = vec_distance(nodes[edge->from], nodes[edge->to]);
}

void skeleton_mark_collapses(Skeleton *skeleton, const CaveSpec *spec)
{
    const Graph *graph = &skeleton->graph;
    Random random = random_stream((uint64_t)spec->common.seed, "collapses", 0);

    for (const Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++)
        if (random_unit(&random) < spec->collapses * edge->length / 1000
            && fabs(graph->nodes.items[edge->to].z - graph->nodes.items[edge->from].z) < edge->length / 2)
            skeleton->joints.items[edge->to].collapsed = true;
}
