/* Gives tunnels that meet one shared floor. Two sloping tunnels have the same floor height only at their shared node,
 * so the lower one would cut a step into the other. The newer tunnel therefore gets a junction floor: while it overlaps
 * an older tunnel, called its host, it follows the host's floor. After that it eases back to its own spline. Only
 * heights change. */
#include "engine/tunnel/layout/network.h"

#include <assert.h>

#define GENTLE_GRADE 0.1 /* rise over run that easing back may add to the slope, where there is room */
#define STEEP_GRADE 0.3  /* rise over run that it may add in order to finish by the next node */

enum {
    MAX_HOSTS = 16
};

/* The samples from one junction to the next junction, the next shaft or the tunnel's end. */
typedef struct Stretch {
    Network *network;
    uint32_t first, count;
    double *shifts; /* m: how far to raise each sample */
} Stretch;

/* The junction floor at one end of a stretch. A step is one sample, counted from that end. */
typedef struct JunctionFloor {
    uint32_t sample;
    int direction;             /* 1 if the steps go forward along the tunnel, -1 if backward */
    uint32_t hosts[MAX_HOSTS]; /* on each older tunnel, the sample nearest to the current step */
    size_t host_count;
    double *rises;  /* m: for each step, the height of the host's axis above this tunnel's spline */
    uint32_t steps; /* how many steps overlap a host */
} JunctionFloor;

static bool has_floor(const Network *network, uint32_t sample)
{
    const Stop *stop = sample_stop(network, sample);
    bool begins_passage =
        stop->sample == sample && sample > tunnel_first_sample(network, sample_tunnel(network, sample));

    return !stop->shaft || (begins_passage && !stop[-1].shaft);
}

/* Lists the samples at which earlier tunnels with a floor pass a stop's node. Returns how many there are. */
static size_t find_hosts(const Network *network, uint32_t index, uint32_t hosts[MAX_HOSTS])
{
    const Stop *stops = network->stops.items;
    const Tunnel *tunnel = &network->tunnels.items[stops[index].tunnel];
    size_t count = 0;

    for (uint32_t other = stops[index].earlier; other != NO_INDEX && count < MAX_HOSTS; other = stops[other].earlier) {
        bool closes_circuit = index == tunnel->last_stop && other == tunnel->first_stop;
        if (!closes_circuit && has_floor(network, stops[other].sample))
            hosts[count++] = stops[other].sample;
    }
    return count;
}

static double plan_distance(const Network *network, uint32_t sample, Vec3 point)
{
    return vec_length(vec_flat(vec_sub(network->samples.items[sample].position, point)));
}

/* Moves along a host's axis while it has a floor and gets nearer to a point. Returns the sample where that ends. */
static uint32_t slide_toward(const Network *network, uint32_t sample, Vec3 point)
{
    const Tunnel *tunnel = sample_tunnel(network, sample);
    uint32_t first = tunnel_first_sample(network, tunnel), last = tunnel_last_sample(network, tunnel);

    for (uint32_t from = NO_INDEX; from != sample;) {
        from = sample;
        uint32_t neighbours[2] = {from > first     ? from - 1
                                  : tunnel->closed ? last - 1
                                                   : from,
                                  from < last      ? from + 1
                                  : tunnel->closed ? first + 1
                                                   : from};
        for (int i = 0; i < 2; i++)
            if (has_floor(network, neighbours[i])
                && plan_distance(network, neighbours[i], point) < plan_distance(network, sample, point))
                sample = neighbours[i];
    }
    return sample;
}

/* Moves each host to its sample nearest to the sample `index`. Stores in `rise` how far the sample must rise for its
 * floor to lie level with that of the nearest host. Returns whether the sample's cross-section overlaps any host. */
static bool follow_hosts(const Network *network, JunctionFloor *junction, uint32_t index, double *rise)
{
    const Sample *sample = &network->samples.items[index];
    Vec3 sideways = vec_left_of(sample->tangent);
    double reach = sample_breadth(network, index), nearest = INFINITY;
    bool overlaps = false;

    for (size_t i = 0; i < junction->host_count; i++) {
        junction->hosts[i] = slide_toward(network, junction->hosts[i], sample->position);

        const Sample *host = &network->samples.items[junction->hosts[i]];
        Vec3 offset = vec_flat(vec_sub(sample->position, host->position));
        double distance = vec_length(offset), toward_host = reach * fabs(vec_dot(vec_unit(offset), sideways));
        overlaps |= distance - toward_host < sample_breadth(network, junction->hosts[i]);
        if (distance < nearest) {
            *rise = sample_rise_over(host, sample->position) + (sample->section.depth - host->section.depth);
            nearest = distance;
        }
    }
    return overlaps;
}

static uint32_t sample_at(const JunctionFloor *junction, uint32_t step)
{
    return junction->direction > 0 ? junction->sample + step : junction->sample - step;
}

static void measure_junction_floor(const Stretch *stretch, uint32_t stop, JunctionFloor *junction)
{
    junction->sample = stretch->network->stops.items[stop].sample;
    junction->host_count = find_hosts(stretch->network, stop, junction->hosts);
    while (junction->steps < stretch->count
           && follow_hosts(stretch->network, junction, sample_at(junction, junction->steps),
                           &junction->rises[junction->steps]))
        junction->steps++;
}

/* Returns the number of steps over which to ease back, at most `room`. The easing ends at a node if it can, so that the
 * axis still passes through that node. */
static uint32_t choose_easing(const Stretch *stretch, const JunctionFloor *junction, uint32_t room)
{
    uint32_t edge = junction->steps - 1;
    double rise = 1.5 * fabs(junction->rises[edge]) / SAMPLE_SPACING; /* a cubic peaks at 1.5 times its mean slope */
    double gentle = greater(3.0 * junction->steps, rise / GENTLE_GRADE), steep = greater(8, rise / STEEP_GRADE);

    for (uint32_t steps = 1; steps < room; steps++) {
        uint32_t sample = sample_at(junction, edge + steps);
        if (steps >= gentle || (steps >= steep && sample_stop(stretch->network, sample)->sample == sample))
            return steps;
    }
    return room;
}

static void add_shifts(const Stretch *stretch, const JunctionFloor *junction, uint32_t room)
{
    if (!junction->steps)
        return;

    uint32_t edge = junction->steps - 1, easing = choose_easing(stretch, junction, room);
    double rise = junction->rises[edge], slope = edge ? rise - junction->rises[edge - 1] : 0;

    /* The junction floor's slope fades out sooner than its height does, so that the axis cannot overshoot far. */
    double turning = lesser(easing, 2.0 * junction->steps);
    for (uint32_t step = 0; step <= edge; step++)
        stretch->shifts[sample_at(junction, step) - stretch->first] += junction->rises[step];
    for (uint32_t step = 1; step < easing; step++) {
        double t = (double)step / easing;
        stretch->shifts[sample_at(junction, edge + step) - stretch->first] +=
            rise * square(1 - t) * (1 + 2 * t) + slope * step * square(greater(0, 1 - step / turning));
    }
}

static void shift_samples(const Stretch *stretch, double factor)
{
    for (uint32_t i = 0; i < stretch->count; i++)
        stretch->network->samples.items[stretch->first + i].position.z += factor * stretch->shifts[i];
}

static void make_shafts(const Stretch *stretch, const JunctionFloor *junction)
{
    Network *network = stretch->network;

    for (uint32_t step = 0; step < junction->steps && step + 1 < stretch->count; step++) {
        uint32_t sample = sample_at(junction, junction->direction > 0 ? step : step + 1);
        network->stops.items[network->samples.items[sample].stop].shaft = true;
    }
}

static bool level_stretch(Network *network, uint32_t first_stop, uint32_t last_stop, Run *run)
{
    uint32_t first = network->stops.items[first_stop].sample, last = network->stops.items[last_stop].sample;
    size_t count = last - first + 1;
    double *memory = run_alloc(run, 3 * count, sizeof *memory);

    if (!memory)
        return false;

    /* Find how far each end overlaps its hosts. */
    Stretch stretch = {network, first, (uint32_t)count, memory};
    JunctionFloor ends[2] = {{.direction = 1, .rises = memory + count}, {.direction = -1, .rises = memory + 2 * count}};
    measure_junction_floor(&stretch, first_stop, &ends[0]);
    measure_junction_floor(&stretch, last_stop, &ends[1]);

    /* If two junctions nearly touch, shorten both junction floors to leave room for a ramp between them. */
    uint32_t taken = ends[0].steps + ends[1].steps, allowed = stretch.count * 3 / 4;
    if (ends[0].steps && ends[1].steps && taken > allowed)
        for (int i = 0; i < 2; i++)
            ends[i].steps = (uint32_t)greater(1, (double)ends[i].steps * allowed / taken);

    /* Move the axis onto the junction floors, and ease it back between them. */
    uint32_t room = stretch.count - ends[0].steps - ends[1].steps + (ends[0].steps && ends[1].steps);
    add_shifts(&stretch, &ends[0], room);
    add_shifts(&stretch, &ends[1], room);
    shift_samples(&stretch, 1);

    /* If the axis is now too steep, or a free end has moved too far, undo the move and make shafts instead. */
    double dragged =
        greater(fabs(stretch.shifts[0]) * !ends[0].steps, fabs(stretch.shifts[count - 1]) * !ends[1].steps);
    if (network_steepest(network, first, last) > MAX_FLOOR_SLOPE
        || dragged > greater(sample_tunnel(network, first)->profile.radius, network->deepest)) {
        shift_samples(&stretch, -1);
        make_shafts(&stretch, &ends[0]);
        make_shafts(&stretch, &ends[1]);
    }
    run_free(run, memory);
    return true;
}

bool junction_floors_level(Network *network, const Tunnel *tunnel, Run *run)
{
    const Stop *stops = network->stops.items;
    uint32_t hosts[MAX_HOSTS];

    assert(tunnel->last_stop + 1 == network->stops.count);
    for (uint32_t first = tunnel->first_stop, last; first < tunnel->last_stop; first = last) {
        last = first + 1;
        if (stops[first].shaft)
            continue;
        while (last < tunnel->last_stop && !stops[last].shaft && !find_hosts(network, last, hosts))
            last++;
        if (!level_stretch(network, first, last, run))
            return false;
    }
    return true;
}
