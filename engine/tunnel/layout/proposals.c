/* A grown tunnel is a random walk from a node of the network. A connector is a straight line between two nodes, whose
 * inner nodes are moved at random. */
#include "engine/tunnel/layout/proposals.h"

#include <assert.h>

enum {
    TRIES_PER_SEGMENT = 3,
    MAX_SEGMENTS_REMOVED = 4, /* at one time, when a walk is stuck */
};

/* The paper's seven parameters, picked for one tunnel. Lengths are in metres, and angles in degrees. */
typedef struct WalkParameters {
    double length, turn, turn_noise, climb, climb_noise, segment, segment_noise;
} WalkParameters;

typedef struct Step {
    Vec3 position;
    double yaw, distance;
} Step;

typedef struct Walk {
    Rules *rules;
    const Proposal *proposal;
    WalkParameters parameters;
    ARRAY(Step) steps;
} Walk;

static double vary(Random *random, double mean, double noise)
{
    return random_between(random, mean - noise, mean + noise);
}

static WalkParameters pick_parameters(const GrownSpec *spec, Range length, Random *random)
{
    WalkParameters parameters;

    parameters.length = random_in(random, length);
    parameters.turn = random_in(random, spec->horizontal_tendency);
    parameters.turn_noise = random_in(random, spec->horizontal_noise);
    parameters.climb = random_in(random, spec->vertical_tendency);
    parameters.climb_noise = random_in(random, spec->vertical_noise);
    parameters.segment = random_in(random, spec->segment_length);
    parameters.segment_noise = random_in(random, spec->segment_length_noise);
    return parameters;
}

/* A turn is relative to the previous segment, but a climb is relative to the horizontal. */
static Step pick_step(const WalkParameters *parameters, const Step *from, Random *random)
{
    double yaw = from->yaw + radians(vary(random, parameters->turn, parameters->turn_noise));
    double pitch = radians(vary(random, parameters->climb, parameters->climb_noise));
    double distance = from->distance + vary(random, parameters->segment, parameters->segment_noise);
    Vec3 heading = {cosine(yaw) * cosine(pitch), sine(yaw) * cosine(pitch), sine(pitch)};

    /* The last segment takes all the remaining length, so that no segment is very short. */
    if (parameters->length - distance < parameters->segment / 2)
        distance = parameters->length;
    return (Step){vec_thousandths(vec_step(from->position, heading, distance - from->distance)), yaw, distance};
}

static bool crosses_itself(const Walk *walk, Vec3 point, double distance, double separation)
{
    const Step *steps = walk->steps.items;

    for (size_t i = 1; i < walk->steps.count && distance - steps[i].distance > 2 * separation; i++) {
        double gap = segment_distance(steps[i - 1].position, steps[i].position, point);
        if (gap < separation)
            return true;
        i += (size_t)((gap - separation) / (walk->parameters.segment + walk->parameters.segment_noise));
    }
    return false;
}

/* Tests the straight segment to a new node. The final axis will stay close to that segment. */
static Verdict judge_step(const Walk *walk, Step to)
{
    const Step *from = &walk->steps.items[walk->steps.count - 1];
    double reach = walk->proposal->profile.reach, separation = rules_separation(walk->rules, reach, reach);
    double length = to.distance - from->distance;

    if (fabs(to.position.z - from->position.z) > length * sine(radians(walk->rules->slope_limit)) + 0.001)
        return VERDICT_TOO_STEEP;
    for (size_t count = (size_t)ceil(length / (separation / 2)), i = count; i > 0; i--) {
        double share = (double)i / (double)count, distance = from->distance + share * length;
        Vec3 point = vec_mix(from->position, to.position, share);
        if (!rules_allow_point(walk->rules, point, reach, walk->proposal->from, distance)
            || crosses_itself(walk, point, distance, 1.1 * separation))
            return VERDICT_TOO_CLOSE;
    }
    return VERDICT_ALLOWED;
}

/* Adds segments until the tunnel has its length. When no segment fits, it removes the last few and tries again, a
 * limited number of times. */
static Verdict extend_walk(Walk *walk, Random *random)
{
    size_t backtracks = (size_t)(walk->parameters.length / walk->parameters.segment / 4);

    for (int failures = 0; walk->steps.items[walk->steps.count - 1].distance < walk->parameters.length;) {
        Step step = pick_step(&walk->parameters, &walk->steps.items[walk->steps.count - 1], random);
        Verdict verdict = judge_step(walk, step);

        if (verdict == VERDICT_ALLOWED) {
            failures = 0;
            if (!array_push(walk->rules->run, &walk->steps, step))
                return VERDICT_TOO_CLOSE;
        } else if (++failures == TRIES_PER_SEGMENT) {
            size_t to_remove = 1 + random_below(random, MAX_SEGMENTS_REMOVED);
            if (backtracks-- == 0 || to_remove >= walk->steps.count)
                return verdict;
            walk->steps.count -= to_remove;
            failures = 0;
        }
    }
    return VERDICT_ALLOWED;
}

Verdict propose_grown(Rules *rules, Random *random, Proposal *proposal)
{
    const Network *network = rules->network;
    Walk walk = {rules, proposal, .parameters = pick_parameters(&rules->spec->grown, proposal->length, random)};

    assert(proposal->profile.reach > 0);
    proposal->from = (uint32_t)random_below(random, network->nodes.count);
    proposal->to = NO_INDEX;
    proposal->points.count = 0;

    /* The first tunnel starts along +X. */
    double yaw = network->tunnels.count ? random_between(random, -PI, PI) : 0;
    Verdict verdict = rules_judge_node(rules, proposal->from);
    if (verdict != VERDICT_ALLOWED)
        return verdict;
    if (!array_push(rules->run, &walk.steps, (Step){network->nodes.items[proposal->from].position, yaw, 0}))
        return VERDICT_TOO_CLOSE;

    verdict = extend_walk(&walk, random);
    for (size_t i = 1; verdict == VERDICT_ALLOWED && i < walk.steps.count; i++)
        if (!array_push(rules->run, &proposal->points, walk.steps.items[i].position))
            verdict = VERDICT_TOO_CLOSE;
    run_free(rules->run, walk.steps.items);
    return verdict;
}

/* Picks a connector's other end, with equal chances, from the nodes within its span that a straight ramp could reach.
 * Returns NO_INDEX if there is none. */
static uint32_t pick_partner(const Rules *rules, uint32_t from, Random *random)
{
    const Node *nodes = rules->network->nodes.items;
    Range span = rules->spec->connectors.span;
    double least = span.min < span.max ? span.min : 0, steepest = sine(radians(rules->slope_limit));
    uint32_t partner = NO_INDEX;

    /* If both ends will become junctions, they must also be `junction_spacing` apart. */
    for (uint32_t i = 0, seen = 0; i < rules->network->nodes.count; i++) {
        Vec3 offset = vec_sub(nodes[i].position, nodes[from].position);
        bool two_junctions = nodes[i].passages > 1 && nodes[from].passages > 1;
        double shortest = greater(greater(least, 1), two_junctions ? rules->spec->rules.junction_spacing : 0);
        double squared = vec_dot(offset, offset);
        if (squared >= square(shortest) && squared <= square(span.max) && square(offset.z) <= squared * square(steepest)
            && random_below(random, ++seen) == 0)
            partner = i;
    }
    return partner;
}

Verdict propose_connector(Rules *rules, Random *random, Proposal *proposal)
{
    const ConnectorSpec *spec = &rules->spec->connectors;
    const Node *nodes = rules->network->nodes.items;

    proposal->points.count = 0;
    proposal->from = (uint32_t)random_below(random, rules->network->nodes.count);
    if (rules_judge_node(rules, proposal->from) != VERDICT_ALLOWED)
        return VERDICT_NO_JUNCTION;
    proposal->to = pick_partner(rules, proposal->from, random);
    if (proposal->to == NO_INDEX)
        return VERDICT_NO_PARTNER;
    if (rules_judge_node(rules, proposal->to) != VERDICT_ALLOWED)
        return VERDICT_NO_JUNCTION;

    Vec3 from = nodes[proposal->from].position, to = nodes[proposal->to].position;
    Vec3 sideways = vec_unit((Vec3){from.y - to.y, to.x - from.x, 0});
    size_t segments = (size_t)greater(1, round(vec_distance(from, to) / random_in(random, spec->segment_length)));
    double noise = random_in(random, spec->node_noise), relief = lesser(1, rules->slope_limit / 25) / 3;

    for (size_t i = 1; i < segments; i++) {
        Vec3 point = vec_step(vec_mix(from, to, (double)i / (double)segments), sideways, vary(random, 0, noise));
        point.z += vary(random, 0, noise * relief);
        if (!array_push(rules->run, &proposal->points, vec_thousandths(point)))
            return VERDICT_TOO_CLOSE;
    }
    return VERDICT_ALLOWED;
}
