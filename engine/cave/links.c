/* Joins dead ends by winding passages, called links. As in the paper, the dead ends to join are picked at random. Each
 * is joined to the nearest other picked one, which keeps links short. If one is left over, it is joined to a point of
 * the cave that is near through the rock but far along the passages. */
#include "engine/cave/skeleton.h"

#include "engine/cave/resolve.h"
#include "engine/geometry/curl_noise.h"
#include "engine/world/graph.h"

#define LINK_STEP 2.5        /* m between a link's points */
#define LINK_WAVELENGTH 30.0 /* m: the wavelength of the curl noise that bends a link */
#define LINK_SWAY 3.0        /* m: the standard deviation of that noise */

enum {
    MAX_MEANDERS = 40,
};

typedef struct Linker {
    Skeleton *skeleton;
    const CaveSpec *spec;
    Run *run;
    uint32_t seed;
    Points points;
} Linker;

/* Places the link's points as seen from above, including both ends, and returns its horizontal length in metres. Each
 * point's z holds only its vertical noise until set_heights runs. */
static double lay_in_plan(Linker *linker, Vec3 from, Vec3 to, int meanders)
{
    double distance = vec_distance(from, to), width = meanders ? distance / 3 + 2 : 0, length = 0;
    size_t steps = (size_t)greater(2, ceil((distance + 2 * meanders * width) / LINK_STEP));
    Vec3 sideways =
        from.x == to.x && from.y == to.y ? (Vec3){0, 1, 0} : vec_unit((Vec3){from.y - to.y, to.x - from.x, 0});
    Box bounds = box_include(box_include(cave_inner_bounds(linker->spec), from), to);

    linker->points.count = 0;
    for (size_t i = 0; i <= steps && array_reserve(linker->run, &linker->points, 1); i++) {
        double share = (double)i / (double)steps;
        double sway = lesser(LINK_SWAY, distance / 8) * lesser(1, 2 * sine(PI * share));
        Vec3 point = vec_step(vec_mix(from, to, share), sideways, width * sine(PI * meanders * share));
        Vec3 curl = vec_scale(curl_noise_at(vec_scale(point, 1 / LINK_WAVELENGTH), linker->seed), sway);

        point = box_clamp(bounds, vec_add(point, curl));
        point.z = curl.z / 2;
        if (i > 0)
            length += vec_length(vec_flat(vec_sub(point, linker->points.items[i - 1])));
        linker->points.items[linker->points.count++] = point;
    }
    return length;
}

/* Sets the heights of a link's points. The link climbs evenly, and noise moves it up and down as far as the slope limit
 * still lets it reach its end. `grade` is that limit, as rise over run. */
static void set_heights(Linker *linker, Vec3 from, Vec3 to, double length, double grade)
{
    Box bounds = box_include(box_include(cave_inner_bounds(linker->spec), from), to);
    Vec3 *points = linker->points.items;
    double passed = 0;

    points[0].z = from.z;
    for (size_t i = 1; i < linker->points.count; i++) {
        double run = vec_length(vec_flat(vec_sub(points[i], points[i - 1]))),
               left = greater(0, length - (passed += run));
        double wanted =
            clamp(mix(from.z, to.z, length > 0 ? passed / length : 1) + points[i].z, bounds.min.z, bounds.max.z);
        points[i].z = clamp(clamp(wanted, points[i - 1].z - grade * run, points[i - 1].z + grade * run),
                            to.z - grade * left, to.z + grade * left);
    }
}

static bool add_link(Linker *linker, uint32_t first, uint32_t last)
{
    Vec3 from = linker->skeleton->graph.nodes.items[first], to = linker->skeleton->graph.nodes.items[last];
    double grade = grade_of(lesser(linker->spec->max_slope, 89)), length = 0;

    /* If a direct link would be too steep, add meanders until it is long enough. */
    for (int meanders = 0; (length = lay_in_plan(linker, from, to, meanders)) * grade < fabs(to.z - from.z); meanders++)
        if (meanders == MAX_MEANDERS)
            return run_fail(linker->run, WW_INFEASIBLE, "/max_slope",
                            "no passage this gentle joins (%.0f, %.0f, %.0f) to (%.0f, %.0f, %.0f); raise this, or "
                            "lower connect_dead_ends",
                            from.x, from.y, from.z, to.x, to.y, to.z);
    if (linker->run->failed)
        return false;
    set_heights(linker, from, to, length, grade);
    for (size_t i = 1; i + 1 < linker->points.count && first != NO_INDEX; i++)
        first = skeleton_add(linker->skeleton, linker->points.items[i], (Joint){linker->spec->radius, .sealed = true},
                             first, linker->run);
    return first != NO_INDEX && skeleton_join(linker->skeleton, first, last, linker->run);
}

static bool link_to_passage(Linker *linker, uint32_t end)
{
    const Graph *graph = &linker->skeleton->graph;
    uint32_t best = 0;
    double best_detour = 0;
    ShortestPaths ways;

    if (!graph_shortest_paths(graph, end, NULL, linker->run, &ways))
        return false;
    for (uint32_t i = 0; i < graph->nodes.count; i++) {
        double detour = ways.distances[i]
                      / (vec_distance(graph->nodes.items[i], graph->nodes.items[end]) + 4 * linker->spec->radius.max);
        if (detour > best_detour) {
            best_detour = detour;
            best = i;
        }
    }
    shortest_paths_free(&ways, linker->run);
    return add_link(linker, end, best);
}

static bool list_dead_ends(const Skeleton *skeleton, Run *run, Indices *ends)
{
    const Graph *graph = &skeleton->graph;
    uint32_t *edges_at = run_alloc(run, graph->nodes.count, sizeof *edges_at);

    for (size_t i = 0; edges_at && i < graph->edges.count; i++) {
        edges_at[graph->edges.items[i].from]++;
        edges_at[graph->edges.items[i].to]++;
    }
    for (uint32_t i = 1; edges_at && i < graph->nodes.count; i++)
        if (edges_at[i] == 1 && !skeleton->joints.items[i].sealed && !array_push(run, ends, i))
            return false;
    run_free(run, edges_at);
    return !run->failed;
}

static void swap(uint32_t *a, uint32_t *b)
{
    uint32_t first = *a;

    *a = *b;
    *b = first;
}

bool links_add(Skeleton *skeleton, const CaveSpec *spec, Run *run, DeadEnds *dead_ends)
{
    Random random = random_stream((uint64_t)spec->common.seed, "links", 0);
    Linker linker = {skeleton, spec, run, .seed = (uint32_t)random_bits(&random)};
    Indices ends = {0};

    if (!list_dead_ends(skeleton, run, &ends))
        return false;
    *dead_ends = (DeadEnds){ends.count, (size_t)round(spec->connect_dead_ends * (double)ends.count)};

    /* Move a random choice of dead ends to the front of the list. */
    for (size_t i = 0; i < dead_ends->joined && i < ends.count; i++)
        swap(&ends.items[i], &ends.items[i + random_below(&random, ends.count - i)]);

    /* Join each chosen dead end to the nearest one that is still free. */
    for (size_t i = 0; i < dead_ends->joined && i < ends.count; i += 2) {
        const Vec3 *nodes = skeleton->graph.nodes.items, here = nodes[ends.items[i]];
        for (size_t j = i + 2; j < dead_ends->joined; j++)
            if (vec_distance(nodes[ends.items[j]], here) < vec_distance(nodes[ends.items[i + 1]], here))
                swap(&ends.items[i + 1], &ends.items[j]);
        if (!(i + 1 < dead_ends->joined ? add_link(&linker, ends.items[i], ends.items[i + 1])
                                        : link_to_passage(&linker, ends.items[i]))
            || !run_poll(run, 0))
            return false;
    }
    return true;
}
