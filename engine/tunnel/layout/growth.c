/* Grows a network by random search with backtracking. Tunnels are proposed until the rules allow one. When no proposal
 * fits, the newest tunnels are removed and laid again: one at first, and twice as many each time that growth gets no
 * further than before. Effort is counted in tries, never in time, so the result is the same on every machine. */
#include "engine/tunnel/layout/layout.h"

#include "engine/tunnel/layout/proposals.h"

enum {
    TRIES_PER_TUNNEL = 300, /* and one more for each node, as a larger network has more places to try */
    MAX_BACKTRACKS = 40,
    TAIL_SHARE = 8, /* one grown tunnel in this many comes after the connectors, if a length must be reached */
};

typedef struct Growth {
    Network *network;
    Rules rules;
    Random random;
    Proposal proposal;
    Indices nodes;
    size_t refusals[VERDICT_COUNT]; /* counted since the network last had more tunnels than ever before */
} Growth;

static void remove_newest(Growth *growth)
{
    Network *network = growth->network;

    /* The removed tunnel's own nodes are the last ones, and no other tunnel passes them. The first node stays, because
     * growth starts from it. */
    network_remove_tunnel(network);
    while (network->nodes.count > 1 && !network->nodes.items[network->nodes.count - 1].passages)
        network->nodes.count--;
    rules_forget_removed(&growth->rules);
}

static bool lay_proposal(Growth *growth, Origin origin, Run *run)
{
    const Proposal *proposal = &growth->proposal;
    Indices *nodes = &growth->nodes;

    nodes->count = 0;
    if (!array_reserve(run, nodes, proposal->points.count + 2))
        return false;
    nodes->items[nodes->count++] = proposal->from;
    for (size_t i = 0; i < proposal->points.count; i++) {
        nodes->items[nodes->count++] = (uint32_t)growth->network->nodes.count;
        if (!network_add_node(growth->network, proposal->points.items[i], run))
            return false;
    }
    if (proposal->to != NO_INDEX)
        nodes->items[nodes->count++] = proposal->to;
    return network_add_tunnel(growth->network, nodes, origin, proposal->profile, run);
}

/* Returns false if the rules refused every try, or if the run has failed. */
static bool add_tunnel(Growth *growth, Origin origin, double progress, Run *run)
{
    const TunnelSpec *spec = growth->rules.spec;
    Network *network = growth->network;

    for (size_t tries = TRIES_PER_TUNNEL + network->nodes.count; tries > 0 && run_poll(run, progress); tries--) {
        growth->proposal.profile = profile_pick(spec, NULL, &growth->random);

        Verdict verdict = (origin == ORIGIN_GROWN ? propose_grown : propose_connector)(&growth->rules, &growth->random,
                                                                                       &growth->proposal);
        /* A tunnel from a dead end makes no junction, and a short network has few chances for one. */
        if (verdict == VERDICT_ALLOWED && !isnan(spec->length) && network->tunnels.count < 3
            && network->nodes.items[growth->proposal.from].passages == 1 && network->nodes.count > 2)
            verdict = VERDICT_NO_JUNCTION;
        if (verdict == VERDICT_ALLOWED) {
            if (!lay_proposal(growth, origin, run))
                return false;
            verdict = rules_judge_tunnel(&growth->rules);
            if (verdict == VERDICT_ALLOWED)
                return rules_admit(&growth->rules, &network->tunnels.items[network->tunnels.count - 1]);
            remove_newest(growth);
        }
        growth->refusals[verdict]++;
    }
    return false;
}

/* Fails the run, with advice for the rule that refused the most tries. */
static bool give_up(const Growth *growth, size_t most_added, size_t head, Run *run)
{
    static const char *const advice[VERDICT_COUNT] = {
        [VERDICT_TOO_CLOSE] = "most tries ran into a tunnel; lower the count, rules.spacing, radius or the turns",
        [VERDICT_TOO_SHARP] = "most tries met a tunnel at too small an angle; lower the count or rules.junction_angle",
        [VERDICT_TOO_STEEP] =
            "most tries were too steep; lower the climbs, or raise rules.max_slope and robot.max_slope",
        [VERDICT_NO_JUNCTION] = "most nodes were too near a junction; lower the count or rules.junction_spacing",
        [VERDICT_NO_PARTNER] = "most nodes had no other to join; widen connectors.span, or add tunnels",
    };
    const TunnelSpec *spec = growth->rules.spec;
    size_t grown = (size_t)spec->grown.count, connectors = (size_t)spec->connectors.count;
    Verdict commonest = VERDICT_TOO_CLOSE;

    for (Verdict verdict = commonest; verdict < VERDICT_COUNT; verdict++)
        if (growth->refusals[verdict] > growth->refusals[commonest])
            commonest = verdict;
    if (most_added < head || most_added >= head + connectors)
        return run_fail(run, WW_INFEASIBLE, "/grown/count", "only %zu of %zu grown tunnels fit: %s",
                        most_added < head ? most_added : most_added - connectors, grown, advice[commonest]);
    return run_fail(run, WW_INFEASIBLE, "/connectors/count", "only %zu of %zu connectors fit, so use at most %zu: %s",
                    most_added - head, connectors, most_added - head,
                    isnan(spec->length) ? advice[commonest] : "more would need a greater length");
}

/* Returns the lengths for a tunnel that shares what is missing of `length` with `left` - 1 others. */
static Range share_of_length(const Network *network, const TunnelSpec *spec, double length, size_t left)
{
    for (size_t i = 0; i < network->stops.count; i++)
        length -= network->stops.items[i].length;

    double share = greater(length / (double)left, spec->grown.length.min / 3), spread = left > 1 ? 0.2 * share : 0;
    return (Range){share - spread, share + spread};
}

bool network_grow(Network *network, const TunnelSpec *spec, uint64_t variant, double length, Run *run)
{
    Growth growth = {network, .random = random_stream((uint64_t)spec->common.seed, "growth", variant)};
    size_t grown = (size_t)spec->grown.count, wanted = grown + (size_t)spec->connectors.count;
    size_t tail = isnan(length) ? 0 : (grown + TAIL_SHARE - 1) / TAIL_SHARE, head = grown - tail;
    size_t added = 0, most_added = 0, to_remove = 1;

    if (wanted && !rules_begin(&growth.rules, spec, network, run))
        return false;
    for (int backtracks = 0; added < wanted;) {
        bool in_tail = added >= wanted - tail;

        growth.proposal.length = in_tail ? share_of_length(network, spec, length, wanted - added) : spec->grown.length;
        if (add_tunnel(&growth, added < head || in_tail ? ORIGIN_GROWN : ORIGIN_CONNECTOR,
                       (double)added / (double)wanted, run)) {
            if (++added > most_added) {
                most_added = added;
                to_remove = 1;
                for (int i = 0; i < VERDICT_COUNT; i++)
                    growth.refusals[i] = 0;
            }
            continue;
        }
        if (run->failed || ++backtracks > MAX_BACKTRACKS)
            return give_up(&growth, most_added, head, run);
        for (size_t i = 0; i < to_remove && added > 0; i++, added--)
            remove_newest(&growth);
        to_remove = to_remove < wanted ? 2 * to_remove : 1;
    }
    return true;
}
