#include "engine/tunnel/layout/rules.h"

#include <assert.h>

#include "engine/tunnel/resolve.h"

enum {
    MAX_PASSAGES = 4, /* at a generated junction */
    STRIDE = 3,       /* distances are tested at every third sample */
};

#define LEAST_WALL 1.5      /* m */
#define TIGHTEST_BEND 0.7   /* the least ratio of straight-line distance to length along a bend */
#define MAX_NODE_SHIFT 0.25 /* m: how far a junction floor may move the axis away from a node */

/* The node at one end of a tunnel, and the distance in metres along the tunnel to it. */
typedef struct End {
    uint32_t node;
    double distance;
} End;

double rules_separation(const Rules *rules, double reach, double other_reach)
{
    return greater(rules->spec->rules.spacing, reach + other_reach + rules->wall);
}

bool rules_admit(Rules *rules, const Tunnel *tunnel)
{
    const Network *network = rules->network;
    uint32_t first = tunnel_first_sample(network, tunnel), last = tunnel_last_sample(network, tunnel);

    for (uint32_t i = first; i <= last; i++)
        if (((i - first) % STRIDE == 0 || i == last)
            && !point_grid_add(&rules->samples, network->samples.items[i].position, i, rules->run))
            return false;
    return true;
}

void rules_forget_removed(Rules *rules)
{
    size_t count = rules->samples.points.count;

    while (count && rules->samples.points.items[count - 1].item >= rules->network->samples.count)
        count--;
    point_grid_truncate(&rules->samples, count);
}

bool rules_begin(Rules *rules, const TunnelSpec *spec, const Network *network, Run *run)
{
    double reach = tunnel_generated_profile(spec).reach, widest = greater(reach, network_widest_reach(network));

    *rules = (Rules){spec,
                     network,
                     run,
                     .wall = greater(LEAST_WALL, 1.5 * tunnel_least_wall(spec)),
                     .slope_limit = tunnel_slope_limit(spec),
                     .fork_opening = 0.9 * sine(radians(spec->rules.junction_angle))};
    rules->samples.range = rules_separation(rules, reach, widest);
    for (size_t i = 0; i < network->tunnels.count; i++)
        if (!rules_admit(rules, &network->tunnels.items[i]))
            return false;
    return true;
}

Verdict rules_judge_node(const Rules *rules, uint32_t index)
{
    const Network *network = rules->network;
    const Node *node = &network->nodes.items[index];

    if (node->passages >= MAX_PASSAGES)
        return VERDICT_NO_JUNCTION;
    if (node->passages != 2)
        return VERDICT_ALLOWED; /* a dead end only gets longer, and a junction is not new */
    for (size_t i = 0; i < network->nodes.count; i++) {
        const Node *other = &network->nodes.items[i];
        if (other->passages > 2 && vec_distance(other->position, node->position) < rules->spec->rules.junction_spacing)
            return VERDICT_NO_JUNCTION;
    }
    return VERDICT_ALLOWED;
}

/* Whether a point is far enough from the admitted tunnels. It may be closer to a tunnel that it is still forking away
 * from, and then `forking` is set. */
static bool keeps_clear(Rules *rules, Vec3 point, double reach, const End ends[2], bool *forking)
{
    const Network *network = rules->network;

    if (!point_grid_near(&rules->samples, point, &rules->near, rules->run))
        return false;
    for (size_t i = 0; i < rules->near.count; i++) {
        uint32_t other = rules->near.items[i];
        double gap = vec_distance(point, network->samples.items[other].position), from_fork = INFINITY;
        if (gap >= rules_separation(rules, reach, sample_tunnel(network, other)->profile.reach))
            continue;
        for (int end = 0; end < 2; end++)
            from_fork = lesser(from_fork,
                               greater(ends[end].distance, network_distance_to_node(network, other, ends[end].node)));
        if (gap + 0.01 < rules->fork_opening * from_fork)
            return false;
        *forking = true;
    }
    return true;
}

bool rules_allow_point(Rules *rules, Vec3 point, double reach, uint32_t start, double distance)
{
    bool forking;

    return keeps_clear(rules, point, reach, (End[]){{start, distance}, {start, distance}}, &forking);
}

/* Whether a tunnel that leaves a stop along `heading` keeps `junction_angle` from the older passages there. */
static bool leaves_wide_enough(const Rules *rules, uint32_t stop, Vec3 heading)
{
    const Network *network = rules->network;
    double limit = cosine(radians(rules->spec->rules.junction_angle));

    for (uint32_t i = network->stops.items[stop].earlier; i != NO_INDEX; i = network->stops.items[i].earlier) {
        double alignment = vec_dot(vec_unit(vec_flat(heading)), vec_unit(vec_flat(stop_sample(network, i)->tangent)));
        bool is_first = i == network->tunnels.items[network->stops.items[i].tunnel].first_stop;
        if ((!stop_is_last(network, i) && alignment > limit) || (!is_first && -alignment > limit))
            return false;
    }
    return true;
}

/* Whether a tunnel keeps within the slope limit, has a floor if the network does, and stays close to its new nodes. */
static bool is_gentle(const Rules *rules, const Tunnel *tunnel)
{
    const Network *network = rules->network;

    for (uint32_t i = tunnel->first_stop; i <= tunnel->last_stop; i++) {
        const Stop *stop = &network->stops.items[i];
        double shift = stop_sample(network, i)->position.z - network->nodes.items[stop->node].position.z;
        if (stop->steepest > rules->slope_limit + 1e-6 || (stop->shaft && network->floored)
            || (fabs(shift) > MAX_NODE_SHIFT && stop->earlier == NO_INDEX))
            return false;
    }
    return true;
}

static bool avoids_others(Rules *rules, const Tunnel *tunnel)
{
    const Network *network = rules->network;
    const Stop *first = &network->stops.items[tunnel->first_stop], *last = &network->stops.items[tunnel->last_stop];
    bool stands_alone = false;

    for (uint32_t i = first->sample; i <= last->sample; i++) {
        const Sample *sample = &network->samples.items[i];
        End ends[2] = {{first->node, sample->distance},
                       {last->node, tunnel_length(network, tunnel) - sample->distance}};
        bool forking = false;
        if ((i - first->sample) % STRIDE && i < last->sample)
            continue;
        if (!keeps_clear(rules, sample->position, tunnel->profile.reach, ends, &forking))
            return false;
        stands_alone |= !forking;
    }

    /* A connector that is close to other tunnels all the way might make a loop with no rock inside. */
    return stands_alone || tunnel->origin != ORIGIN_CONNECTOR;
}

static bool avoids_itself(const Rules *rules, const Tunnel *tunnel)
{
    const Sample *samples = rules->network->samples.items;
    uint32_t last = tunnel_last_sample(rules->network, tunnel);
    double separation = rules_separation(rules, tunnel->profile.reach, tunnel->profile.reach);

    for (uint32_t a = tunnel_first_sample(rules->network, tunnel); a < last; a += STRIDE) {
        for (uint32_t b = a + STRIDE; b <= last; b += STRIDE) {
            double gap = vec_distance(samples[a].position, samples[b].position);
            if (gap < lesser(separation, TIGHTEST_BEND * (samples[b].distance - samples[a].distance)))
                return false;
            b += (uint32_t)greater(0, (gap - separation) / (2 * SAMPLE_SPACING)); /* these cannot be close yet */
        }
    }
    return true;
}

Verdict rules_judge_tunnel(Rules *rules)
{
    assert(rules->network->tunnels.count > 0);

    const Network *network = rules->network;
    const Tunnel *tunnel = &network->tunnels.items[network->tunnels.count - 1];

    if (!leaves_wide_enough(rules, tunnel->first_stop, stop_sample(network, tunnel->first_stop)->tangent)
        || !leaves_wide_enough(rules, tunnel->last_stop,
                               vec_scale(stop_sample(network, tunnel->last_stop)->tangent, -1)))
        return VERDICT_TOO_SHARP;
    if (!is_gentle(rules, tunnel))
        return VERDICT_TOO_STEEP;
    return avoids_others(rules, tunnel) && avoids_itself(rules, tunnel) ? VERDICT_ALLOWED : VERDICT_TOO_CLOSE;
}
