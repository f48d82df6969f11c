#include "engine/cave/skeleton.h"

#include <assert.h>

#include "engine/cave/resolve.h"
#include "engine/geometry/shapes/spline.h"

#define GUIDE_SPACING 3.0 /* m between the structural points of a drawn passage */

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

static bool add_passage(Skeleton *skeleton, const CaveSpec *spec, const Passage *passage, Points *points, Run *run)
{
    const int64_t *nodes = passage->nodes.items;
    size_t count = passage->nodes.count, memory;
    Joint joint = {.radius = range_or(passage->radius, spec->radius)};

    assert(skeleton->joints.items);
    points->count = 0;
    for (size_t i = 0; i < count; i++) {
        Range *radius = &skeleton->joints.items[nodes[i]].radius;
        *radius = (Range){greater(radius->min, joint.radius.min), greater(radius->max, joint.radius.max)};
        if (!array_push(run, points, spec->nodes.items[nodes[i]]))
            return false;
    }

    SplineSpan *spans = spline_fit(points->items, count, nodes[0] == nodes[count - 1], run);
    for (size_t i = 0; spans && i + 1 < count; i++) {
        uint32_t previous = (uint32_t)nodes[i];
        double length_so_far = (double)(skeleton->joints.count - spec->nodes.count) * GUIDE_SPACING / 2;
        points->count = 0;
        if ((length_so_far + spline_span_length(&spans[i]) > MAX_CAVE_LENGTH
             && !cave_check_cost(spec, length_so_far + spline_span_length(&spans[i]), WW_BAD_SPEC, run, &memory))
            || !spline_span_sample(&spans[i], GUIDE_SPACING, points, run))
            return false;
        for (size_t j = 0; j + 1 < points->count && previous != NO_INDEX; j++)
            previous =
                skeleton_add(skeleton, box_clamp(cave_outer_bounds(spec), points->items[j]), joint, previous, run);
        if (previous == NO_INDEX || !skeleton_join(skeleton, previous, (uint32_t)nodes[i + 1], run))
            return false;
    }
    run_free(run, spans);
    return !run->failed;
}

bool skeleton_from_guide(const CaveSpec *spec, Run *run, Skeleton *skeleton)
{
    Points points = {0};

    *skeleton = (Skeleton){0};
    for (size_t i = 0; i < spec->nodes.count; i++)
        if (skeleton_add(skeleton, spec->nodes.items[i], (Joint){0}, NO_INDEX, run) == NO_INDEX)
            return false;
    for (size_t i = 0; i < spec->passages.count; i++)
        if (!add_passage(skeleton, spec, &spec->passages.items[i], &points, run))
            return false;
    return true;
}
