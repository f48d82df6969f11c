/* Finds where tunnel walls would merge by mistake. Walls may merge at a junction, and for a long way after a shallow
 * fork, so distance alone cannot show a mistake.
 *
 * Call two points of the axes a close pair if their walls could touch. Start with both at the same place, and slide
 * either one along the graph while they stay close. This reaches every close pair at a fork, a bend or a junction. A
 * close pair that it never reaches is a crossing. A pair that it reaches by two different paths lies on a loop with no
 * rock inside. To tell paths apart, each link has a random weight, and each pair stores the sum of the weights along
 * the path between its two points. */
#include "engine/tunnel/surface/overlap.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/core/random.h"
#include "engine/geometry/point_grid.h"

/* A sliding pair may be this factor farther apart than a close pair. Otherwise the gaps between probes would make some
 * close pairs unreachable. */
#define SLACK 1.1
#define MAX_EFFORT 3e7 /* pairs tried; limits the time spent on one drawing */

/* A point of the axes. The first probes are the network's nodes, with the same numbers. */
typedef struct Probe {
    Vec3 position;
    double reach;
    uint32_t tunnel;
    uint32_t first_link;
    uint32_t first_pair, end_pair;
} Probe;

/* A link from a probe to one of its neighbours on the graph. */
typedef struct Link {
    uint32_t to, next;
    uint64_t weight;
} Link;

typedef struct Pair {
    uint32_t a, b;
    uint64_t path_sum; /* 0 until the pair is reached */
} Pair;

typedef struct Search {
    Run *run;
    double wall;
    double effort;
    ARRAY(Probe) probes;
    ARRAY(Link) links;
    ARRAY(Pair) pairs; /* sorted by a, then by b */
    Indices pending;
} Search;

static bool add_link(Search *search, uint32_t from, uint32_t to, uint64_t weight)
{
    Link link = {to, search->probes.items[from].first_link, weight};

    search->probes.items[from].first_link = (uint32_t)search->links.count;
    return array_push(search->run, &search->links, link);
}

static bool probe_passage(Search *search, const Network *network, const Stop *stop, double reach, Random *random)
{
    uint32_t samples = stop[1].sample - stop->sample, from = stop->node;
    uint32_t steps = (uint32_t)clamp(ceil(stop->length / (reach / 2)), 1, samples);

    for (uint32_t step = 1; step <= steps; step++) {
        uint32_t to = step < steps ? (uint32_t)search->probes.count : stop[1].node;
        Vec3 position = network->samples.items[stop->sample + (uint64_t)samples * step / steps].position;
        uint64_t weight = random_bits(random) << 1; /* even, so that a path sum stays odd and is never 0 */
        if (step < steps
            && !array_push(
                search->run, &search->probes,
                (Probe){position, reach, network->tunnels.items[stop->tunnel].number, .first_link = NO_INDEX}))
            return false;
        if (!add_link(search, from, to, weight) || !add_link(search, to, from, -weight))
            return false;
        from = to;
    }
    return true;
}

static bool place_probes(Search *search, const Network *network, double reach_scale)
{
    Random random = random_stream(0, "overlap", 0);

    search->probes.items = run_alloc(search->run, network->nodes.count, sizeof(Probe));
    if (!search->probes.items)
        return false;
    search->probes.count = search->probes.capacity = network->nodes.count;
    for (size_t i = 0; i < network->nodes.count; i++)
        search->probes.items[i].first_link = NO_INDEX;

    for (uint32_t i = 0; i < network->stops.count; i++) {
        const Stop *stop = &network->stops.items[i];
        double reach = reach_scale * network->tunnels.items[stop->tunnel].profile.reach;
        Probe *node = &search->probes.items[stop->node];
        if (reach > node->reach)
            *node = (Probe){stop_sample(network, i)->position, reach, network->tunnels.items[stop->tunnel].number,
                            .first_link = node->first_link};
        if (!stop_is_last(network, i) && !probe_passage(search, network, stop, reach, &random))
            return false;
    }
    return true;
}

static Overlap describe(const Search *search, Pair pair, OverlapType type)
{
    const Probe *a = &search->probes.items[pair.a], *b = &search->probes.items[pair.b];

    return (Overlap){type,
                     {a->tunnel < b->tunnel ? a->tunnel : b->tunnel, a->tunnel < b->tunnel ? b->tunnel : a->tunnel},
                     vec_mix(a->position, b->position, 0.5),
                     vec_distance(a->position, b->position),
                     a->reach + b->reach + search->wall};
}

static int compare_partners(const void *first, const void *second)
{
    return (((const Pair *)first)->b > ((const Pair *)second)->b)
         - (((const Pair *)first)->b < ((const Pair *)second)->b);
}

static bool list_pairs(Search *search, Overlap *overlap)
{
    Run *run = search->run;
    Probe *probes = search->probes.items;
    PointGrid grid = {0};
    Indices near = {0};

    for (size_t i = 0; i < search->probes.count; i++)
        grid.range = greater(grid.range, SLACK * (2 * probes[i].reach + search->wall));
    for (uint32_t i = 0; i < search->probes.count; i++)
        if (!point_grid_add(&grid, probes[i].position, i, run))
            return false;

    for (uint32_t a = 0; a < search->probes.count && !overlap->type; a++) {
        probes[a].first_pair = (uint32_t)search->pairs.count;
        if (!point_grid_near(&grid, probes[a].position, &near, run)
            || !array_reserve(run, &search->pairs, near.count + 1))
            return false;
        for (size_t i = 0; i < near.count; i++) {
            Pair pair = {a, near.items[i], 0};
            Overlap gap = describe(search, pair, OVERLAP_NONE);
            if (gap.distance < SLACK * gap.needed)
                search->pairs.items[search->pairs.count++] = pair;
        }
        probes[a].end_pair = (uint32_t)search->pairs.count;
        qsort(&search->pairs.items[probes[a].first_pair], probes[a].end_pair - probes[a].first_pair, sizeof(Pair),
              compare_partners);
        search->effort += (double)near.count + 10.0 * (probes[a].end_pair - probes[a].first_pair);
        if (search->effort > MAX_EFFORT)
            *overlap = describe(search, (Pair){a, a, 0}, OVERLAP_TANGLE);
    }
    return true;
}

/* Marks a pair as reached, if it is close. Returns false when the search must stop. */
static bool reach_pair(Search *search, Pair wanted, Overlap *overlap)
{
    const Probe *probe = &search->probes.items[wanted.a];
    Pair *pair = bsearch(&wanted, &search->pairs.items[probe->first_pair], probe->end_pair - probe->first_pair,
                         sizeof(Pair), compare_partners);

    if (++search->effort > 2 * MAX_EFFORT)
        *overlap = describe(search, wanted, OVERLAP_TANGLE);
    else if (pair && pair->path_sum && pair->path_sum != wanted.path_sum)
        *overlap = describe(search, wanted, OVERLAP_FILLED_LOOP);
    if (overlap->type || !pair || pair->path_sum)
        return !overlap->type;
    pair->path_sum = wanted.path_sum;
    return array_push(search->run, &search->pending, (uint32_t)(pair - search->pairs.items));
}

/* The search is breadth first, so that the two paths around a filled loop meet near its middle. */
static void slide_pairs(Search *search, Overlap *overlap)
{
    const Link *links = search->links.items;
    bool going = true;

    for (uint32_t i = 0; going && i < search->probes.count; i++)
        going = reach_pair(search, (Pair){i, i, 1}, overlap);
    for (size_t next = 0; going && next < search->pending.count; next++) {
        Pair pair = search->pairs.items[search->pending.items[next]];
        for (uint32_t i = search->probes.items[pair.a].first_link; going && i != NO_INDEX; i = links[i].next)
            going = reach_pair(search, (Pair){links[i].to, pair.b, pair.path_sum - links[i].weight}, overlap);
        for (uint32_t i = search->probes.items[pair.b].first_link; going && i != NO_INDEX; i = links[i].next)
            going = reach_pair(search, (Pair){pair.a, links[i].to, pair.path_sum + links[i].weight}, overlap);
    }
}

static void find_crossing(const Search *search, Overlap *overlap)
{
    double worst = 0;

    for (size_t i = 0; i < search->pairs.count; i++) {
        if (search->pairs.items[i].path_sum)
            continue;
        Overlap crossing = describe(search, search->pairs.items[i], OVERLAP_CROSSING);
        if (crossing.needed - crossing.distance > worst) {
            worst = crossing.needed - crossing.distance;
            *overlap = crossing;
        }
    }
}

bool overlap_find(const Network *network, double reach_scale, double wall, Run *run, Overlap *overlap)
{
    Search search = {.run = run, .wall = wall};

    *overlap = (Overlap){OVERLAP_NONE};
    if (!place_probes(&search, network, reach_scale) || !list_pairs(&search, overlap))
        return false;
    if (!overlap->type)
        slide_pairs(&search, overlap);
    if (!overlap->type)
        find_crossing(&search, overlap);
    return !run->failed;
}

bool overlap_refuse(const Overlap *overlap, WwStatus status, Run *run)
{
    char pointer[32], who[64], place[96];

    assert(overlap->type != OVERLAP_NONE);
    snprintf(pointer, sizeof pointer, "/tunnels/%u", overlap->tunnels[1]);
    snprintf(place, sizeof place, "(%.1f, %.1f, %.1f)", overlap->place.x, overlap->place.y, overlap->place.z);
    if (overlap->tunnels[0] == overlap->tunnels[1])
        snprintf(who, sizeof who, "two parts of tunnel %u", overlap->tunnels[0]);
    else
        snprintf(who, sizeof who, "tunnels %u and %u", overlap->tunnels[0], overlap->tunnels[1]);

    if (overlap->type == OVERLAP_TANGLE)
        return run_fail(run, status, pointer, "too many passages overlap near %s; spread them out, or narrow them",
                        place);
    if (overlap->type == OVERLAP_FILLED_LOOP)
        return run_fail(run, status, pointer,
                        "the walls of %s would merge near %s and leave no rock inside their loop; widen the loop, or "
                        "lower radius or roughness",
                        who, place);
    return run_fail(run, status, pointer,
                    "the walls of %s would merge near %s, where the axes are %.1f m apart and need %.1f m; give them a "
                    "shared node there, move them apart, or lower radius or roughness",
                    who, place, overlap->distance, overlap->needed);
}
