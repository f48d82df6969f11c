#include "engine/cave/dressing.h"

#include "engine/cave/resolve.h"
#include "engine/world/route.h"

#define COLLAPSE_BOULDERS 1000.0 /* in a kilometre, beside a collapse */

static size_t count_spots(const Edge *edge)
{
    return (size_t)greater(1, ceil(edge->length / ROUTE_SPACING));
}

static Spot spot_on(const Graph *graph, const Edge *edge, size_t step)
{
    Vec3 from = graph->nodes.items[edge->from], to = graph->nodes.items[edge->to];
    double steps = (double)count_spots(edge);

    return (Spot){vec_mix(from, to, (double)step / steps), vec_unit(vec_sub(to, from)), edge->length / steps};
}

static void keep_edge_clear(Site *site, const CaveSpec *spec, const Edge *edge, bool reachable)
{
    for (size_t i = 0; i <= count_spots(edge); i++) {
        Vec3 point = spot_on(&site->world->graph, edge, i).position;

        if (cave_is_walked(spec))
            site_keep_clear(site,
                            (LanePoint){route_floor_under(&site->world->index, point, cave_floor_depth(spec)), point.z,
                                        TRAVEL_DRIVE},
                            reachable);
        else
            site_keep_clear(site, (LanePoint){point, point.z, TRAVEL_FLY}, reachable);
    }
}

static void dress_edge(Site *site, const CaveSpec *spec, const Skeleton *skeleton, const Edge *edge, Random *random)
{
    const Joint *joints = skeleton->joints.items;
    Paint paint = spec->material == MATERIAL_BASALT ? PAINT_SCORIA : PAINT_CALCITE;
    DebrisSpec debris = spec->debris;

    if (joints[edge->from].collapsed || joints[edge->to].collapsed)
        debris.boulders = greater(debris.boulders, 0) + COLLAPSE_BOULDERS;
    for (size_t i = 0; i < count_spots(edge); i++)
        debris_scatter(site, &debris, paint, spot_on(&skeleton->graph, edge, i), random);
    for (int side = -1; side <= 1 && joints[edge->to].collapsed; side += 2)
        debris_add_heap(site, paint, spot_on(&skeleton->graph, edge, count_spots(edge)), side,
                        random_between(random, 0.75, 1), random);
}

bool cave_dress(const Skeleton *skeleton, const CaveSpec *spec, const bool *reachable, Run *run, World *world,
                size_t *obstacles)
{
    const Graph *graph = &skeleton->graph;
    Random random = random_stream((uint64_t)spec->common.seed, "debris", 0);

    if (!spec_any_given(debris_fields, &spec->debris) && !(spec->collapses > 0) && spec->common.artifacts <= 0)
        return true;

    Site site = site_begin(world, spec->common.seed, run);
    for (size_t i = 0; i < graph->edges.count && run_poll(run, 0); i++)
        keep_edge_clear(&site, spec, &graph->edges.items[i], reachable[i]);
    for (size_t i = 0; i < graph->edges.count && run_poll(run, 0); i++)
        dress_edge(&site, spec, skeleton, &graph->edges.items[i], &random);
    *obstacles += site.objects.count;
    return site_finish(&site, spec->common.artifacts);
}
