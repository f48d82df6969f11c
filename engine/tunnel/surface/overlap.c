/* Finds where tunnel walls would merge by mistake. Walls may merge at a junction, and for a long way after a shallow
 * fork, so distance alone cannot show a mistake.
 *
 * Call two points of the axes a close pair if their walls could touch. Start with both at the same place, and slide
 * either one along the graph while they stay close. This reaches every close pair at a fork, a bend or a junction. A
 * close pair that it never reaches is a crossing. A pair that it reaches by two different paths lies on a loop with no
 * rock inside. To tell paths apart, each link has a random weight, and each pair stores the sum of the weights along
 * the path between its two points. */
#include "engine/tunnel/surface/overlap.h"

#include <stdio.h>
#include <stdlib.h>

#include "engine/core/random.h"
#include "engine/geometry/point_grid.h"

/* A sliding pair may be this factor farther apart than a close pair. Otherwise the gaps between probes would make some
 * close pairs unreachable. */
#define SLACK 1.1
#define MAX_PLACES 100
#define MAX_EFFORT 3e7 /* pairs tried; limits the time spent on one drawing */

/* A point of the axes. The first probes are the network's nodes, with the same numbers. */
typedef struct Probe {
    const Sample *sample;
    double reach;
    double breadth, roof, depth; /* m: the box around a true section, with its roughness; infinite if there is none */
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
    double scale; /* of each reach */
    double effort;
    Overlaps *found;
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

static Probe probe_at(const Search *search, const Network *network, const Stop *stop, uint32_t index)
{
    const Tunnel *tunnel = &network->tunnels.items[stop->tunnel];
    const Sample *sample = &network->samples.items[index];
    Probe probe = {sample,
                   search->scale * tunnel->profile.reach,
                   INFINITY,
                   INFINITY,
                   INFINITY,
                   tunnel->number,
                   .first_link = NO_INDEX};
    Section section = sample->section;

    if (network->true_sections && sample_stop(network, index)->shaft) {
        probe.reach = search->scale * (section_size(section) + tunnel->profile.swell);
    } else if (network->true_sections) {
        probe.breadth = search->scale * (section.half_width + tunnel->profile.swell);
        probe.roof = search->scale * (section.roof + tunnel->profile.swell);
        probe.depth = search->scale * section.depth;
    }
    return probe;
}

static bool probe_passage(Search *search, const Network *network, const Stop *stop, Random *random)
{
    Probe ends[] = {probe_at(search, network, stop, stop->sample), probe_at(search, network, stop, stop[1].sample)};
    double reach = lesser(lesser(ends[0].reach, ends[0].breadth), lesser(ends[1].reach, ends[1].breadth));
    uint32_t samples = stop[1].sample - stop->sample, from = stop->node;
    uint32_t steps = (uint32_t)clamp(ceil(stop->length / (reach / 2)), 1, samples);

    for (uint32_t step = 1; step <= steps; step++) {
        uint32_t to = step < steps ? (uint32_t)search->probes.count : stop[1].node;
        uint32_t sample = stop->sample + (uint32_t)((uint64_t)samples * step / steps);
        uint64_t weight = random_bits(random) << 1; /* even, so that a path sum stays odd and is never 0 */
        if (step < steps && !array_push(search->run, &search->probes, probe_at(search, network, stop, sample)))
            return false;
        if (!add_link(search, from, to, weight) || !add_link(search, to, from, -weight))
            return false;
        from = to;
    }
    return true;
}

static bool place_probes(Search *search, const Network *network)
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
        Probe *node = &search->probes.items[stop->node], probe = probe_at(search, network, stop, stop->sample);

        probe.first_link = node->first_link;
        if (probe.reach > node->reach)
            *node = probe;
        if (!stop_is_last(network, i) && !probe_passage(search, network, stop, &random))
            return false;
    }
    return true;
}

/* Two probes are as far apart as their best separation shows: in a straight line, sideways, or in height. */
static Overlap describe(const Search *search, Pair pair, OverlapType type)
{
    const Probe *a = &search->probes.items[pair.a], *b = &search->probes.items[pair.b];
    Vec3 offset = vec_sub(a->sample->position, b->sample->position),
         middle = vec_mix(a->sample->position, b->sample->position, 0.5);
    Overlap overlap = {type,
                       {a->tunnel < b->tunnel ? a->tunnel : b->tunnel, a->tunnel < b->tunnel ? b->tunnel : a->tunnel},
                       middle,
                       vec_length(offset),
                       vec_length(offset),
                       .needed = a->reach + b->reach + search->wall};

    if (isinf(a->breadth) || isinf(b->breadth))
        return overlap;

    double rise = sample_rise_over(a->sample, middle) - sample_rise_over(b->sample, middle);
    const double gaps[][2] = {{hypotenuse(offset.x, offset.y), a->breadth + b->breadth + search->wall},
                              {fabs(rise), (rise > 0 ? a->depth + b->roof : b->depth + a->roof) + search->wall}};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        if (gaps[i][0] * overlap.needed > overlap.distance * gaps[i][1]) {
            overlap.distance = gaps[i][0];
            overlap.needed = gaps[i][1];
        }
    }
    return overlap;
}

static Overlap *find_place(const Overlaps *overlaps, const Overlap *overlap)
{
    for (Overlap *known = overlaps->items; known < overlaps->items + overlaps->count; known++)
        if (known->type == overlap->type && vec_distance(known->place, overlap->place) < 3 * known->needed)
            return known;
    return NULL;
}

/* Adds an overlap to the list. Of those at one place, only the closest crossing or the first loop is kept. */
static void record(Search *search, Overlap overlap)
{
    Overlap *known = find_place(search->found, &overlap);

    if (!known && search->found->count < MAX_PLACES)
        array_push(search->run, search->found, overlap);
    else if (known && overlap.type == OVERLAP_CROSSING && overlap.apart < known->apart)
        *known = overlap;
}

/* Counts work. Returns false, and leaves only a tangle in the list, once there has been more than `limit`. */
static bool spend(Search *search, double effort, double limit, Pair pair)
{
    search->effort += effort;
    if (search->effort <= limit)
        return true;
    search->found->count = 0;
    record(search, describe(search, pair, OVERLAP_TANGLE));
    return false;
}

static int compare_partners(const void *first, const void *second)
{
    return (((const Pair *)first)->b > ((const Pair *)second)->b)
         - (((const Pair *)first)->b < ((const Pair *)second)->b);
}

/* This and the next two functions return false when the search must stop. */
static bool list_pairs(Search *search)
{
    Run *run = search->run;
    Probe *probes = search->probes.items;
    PointGrid grid = {0};
    Indices near = {0};

    for (size_t i = 0; i < search->probes.count; i++)
        grid.range = greater(grid.range, SLACK * (2 * probes[i].reach + search->wall));
    for (uint32_t i = 0; i < search->probes.count; i++)
        if (!point_grid_add(&grid, probes[i].sample->position, i, run))
            return false;

    for (uint32_t a = 0; a < search->probes.count; a++) {
        probes[a].first_pair = (uint32_t)search->pairs.count;
        if (!point_grid_near(&grid, probes[a].sample->position, &near, run)
            || !array_reserve(run, &search->pairs, near.count + 1))
            return false;
        for (size_t i = 0; i < near.count; i++) {
            Pair pair = {a, near.items[i], 0};
            Overlap gap = describe(search, pair, OVERLAP_CROSSING);
            if (gap.distance < SLACK * gap.needed)
                search->pairs.items[search->pairs.count++] = pair;
        }
        probes[a].end_pair = (uint32_t)search->pairs.count;
        qsort(&search->pairs.items[probes[a].first_pair], probes[a].end_pair - probes[a].first_pair, sizeof(Pair),
              compare_partners);
        if (!spend(search, (double)near.count + 10.0 * (probes[a].end_pair - probes[a].first_pair), MAX_EFFORT,
                   (Pair){a, a, 0}))
            return false;
    }
    return true;
}

/* Marks a pair as reached, if it is close. */
static bool reach_pair(Search *search, Pair wanted)
{
    const Probe *probe = &search->probes.items[wanted.a];
    Pair *pair = bsearch(&wanted, &search->pairs.items[probe->first_pair], probe->end_pair - probe->first_pair,
                         sizeof(Pair), compare_partners);

    bool looped = pair && pair->path_sum && pair->path_sum != wanted.path_sum;

    if (!spend(search, looped ? MAX_PLACES : 1, 2 * MAX_EFFORT, wanted))
        return false;
    if (looped)
        record(search, describe(search, wanted, OVERLAP_FILLED_LOOP));
    if (!pair || pair->path_sum)
        return true;
    pair->path_sum = wanted.path_sum;
    return array_push(search->run, &search->pending, (uint32_t)(pair - search->pairs.items));
}

/* The search is breadth first, so that the two paths around a filled loop meet near its middle. */
static bool slide_pairs(Search *search)
{
    const Link *links = search->links.items;
    bool going = true;

    for (uint32_t i = 0; going && i < search->probes.count; i++)
        going = reach_pair(search, (Pair){i, i, 1});
    for (size_t next = 0; going && next < search->pending.count; next++) {
        Pair pair = search->pairs.items[search->pending.items[next]];
        for (uint32_t i = search->probes.items[pair.a].first_link; going && i != NO_INDEX; i = links[i].next)
            going = reach_pair(search, (Pair){links[i].to, pair.b, pair.path_sum - links[i].weight});
        for (uint32_t i = search->probes.items[pair.b].first_link; going && i != NO_INDEX; i = links[i].next)
            going = reach_pair(search, (Pair){pair.a, links[i].to, pair.path_sum + links[i].weight});
    }
    return going;
}

static void find_crossings(Search *search)
{
    for (size_t i = 0; i < search->pairs.count; i++) {
        if (search->pairs.items[i].path_sum)
            continue;
        Overlap crossing = describe(search, search->pairs.items[i], OVERLAP_CROSSING);
        if (crossing.needed > crossing.distance)
            record(search, crossing);
    }
}

bool overlap_find(const Network *network, double reach_scale, double wall, Run *run, Overlaps *overlaps)
{
    Search search = {.run = run, .wall = wall, .scale = reach_scale, .found = overlaps};

    *overlaps = (Overlaps){0};
    if (place_probes(&search, network) && list_pairs(&search) && slide_pairs(&search))
        find_crossings(&search);
    run_free(run, search.pairs.items);
    run_free(run, search.pending.items);
    return !run->failed;
}

void overlap_blame_spline(Overlaps *overlaps, const Overlaps *straight)
{
    for (Overlap *overlap = overlaps->items; overlap < overlaps->items + overlaps->count; overlap++)
        overlap->by_spline =
            overlap->type == OVERLAP_CROSSING && !find_place(straight, overlap) && straight->count < MAX_PLACES;
}

static void refuse(const Overlap *overlap, const Drawing *drawing, WwStatus status, Run *run)
{
    uint32_t first = drawing_chain_number(drawing, overlap->tunnels[0]),
             second = drawing_chain_number(drawing, overlap->tunnels[1]);
    char pointer[32], who[64];

    snprintf(pointer, sizeof pointer, "/tunnels/%u", second);
    if (first == second)
        snprintf(who, sizeof who, "two parts of tunnel %u", first);
    else
        snprintf(who, sizeof who, "tunnels %u and %u", first, second);

    if (overlap->type == OVERLAP_TANGLE)
        run_fail(run, status, pointer,
                 "too many passages overlap near (%.1f, %.1f, %.1f); spread them out, or narrow them",
                 XYZ(overlap->place));
    else if (overlap->type == OVERLAP_FILLED_LOOP)
        run_fail(run, status, pointer,
                 "the walls of %s would merge near (%.1f, %.1f, %.1f) and leave no rock inside their loop; widen the "
                 "loop, make them narrower, or lower roughness",
                 who, XYZ(overlap->place));
    else if (overlap->by_spline)
        run_fail(
            run, status, pointer,
            "the walls of %s would merge near (%.1f, %.1f, %.1f), because the spline swings away from the drawn lines; "
            "set curve to straight, or add nodes along the legs",
            who, XYZ(overlap->place));
    else
        run_fail(run, status, pointer,
                 "the walls of %s would merge near (%.1f, %.1f, %.1f), where the axes are %.1f m apart and need %.1f "
                 "m; give them a shared node there, move them apart, make them narrower, or lower roughness",
                 who, XYZ(overlap->place), overlap->distance, overlap->needed);
}

void overlap_refuse(const Overlaps *overlaps, const Drawing *drawing, WwStatus status, Run *run)
{
    for (size_t i = 0; i < overlaps->count; i++)
        refuse(&overlaps->items[i], drawing, status, run);
}
