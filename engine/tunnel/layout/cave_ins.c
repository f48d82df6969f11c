/* Chooses the passages that cave in. Kruskal's algorithm builds a spanning tree from the passages in a random order.
 * Passages outside the tree fall first, because losing them cuts nothing off. Passages of the tree fall next, except
 * those on the path from the start to the goal. */
#include "engine/tunnel/layout/layout.h"

#include <assert.h>
#include <inttypes.h>

#include "engine/core/sets.h"
#include "engine/tunnel/layout/axis_index.h"
#include "engine/tunnel/resolve.h"
#include "engine/world/graph.h"

#define CLEARANCE_FACTOR 1.1 /* enlarges each clearance, because passages bend */

/* Each array has one entry for each edge of the graph, except `order`, which lists the edges in a random order. */
typedef struct Collapse {
    const TunnelSpec *spec;
    const Network *network;
    const Graph *graph;
    Run *run;
    AxisIndex axis_index;
    uint32_t *stops, *order;
    bool *can_fall; /* whether removing the passage would leave rock between its two ends */
    bool *in_tree, *must_stand, *standing;
} Collapse;

static const Stop *stop_of(const Collapse *collapse, size_t edge)
{
    return &collapse->network->stops.items[collapse->stops[edge]];
}

static Vec3 middle_of(const Network *network, const Stop *stop)
{
    return network->samples.items[(stop[0].sample + stop[1].sample) / 2].position;
}

/* A passage can fall only if rock would fill its middle. So every axis sample outside the passage must be farther from
 * the middle than the reach of its tunnel plus half of the thinnest wall. */
static bool passage_can_fall(Collapse *collapse, const Stop *stop)
{
    const Network *network = collapse->network;
    Vec3 middle = middle_of(network, stop);
    const Indices *near = axis_index_near(&collapse->axis_index, middle);

    for (size_t i = 0; i < near->count; i++) {
        uint32_t sample = near->items[i];
        double room = sample_tunnel(network, sample)->profile.reach + tunnel_least_wall(collapse->spec) / 2;

        if ((sample <= stop[0].sample || sample >= stop[1].sample)
            && vec_distance(network->samples.items[sample].position, middle) < 1.05 * room)
            return false;
    }
    return true;
}

/* The tree takes drivable passages first, so that the path that is kept can be driven too. Among equally drivable
 * passages, it takes those that cannot fall first. */
static bool build_spanning_tree(Collapse *collapse)
{
    const Graph *graph = collapse->graph;
    Random random = random_stream((uint64_t)collapse->spec->common.seed, "cave-ins", 0);
    uint32_t *sets = sets_create(collapse->run, graph->nodes.count);

    for (uint32_t i = 0; i < graph->edges.count; i++) {
        size_t other = random_below(&random, i + 1);
        collapse->order[i] = collapse->order[other];
        collapse->order[other] = i;
    }
    for (int rank = 0; sets && rank < 4; rank++) {
        for (size_t i = 0; i < graph->edges.count; i++) {
            uint32_t edge = collapse->order[i];
            if (2 * !network_is_drivable(collapse->network, stop_of(collapse, edge), &collapse->spec->robot)
                    + collapse->can_fall[edge]
                == rank)
                collapse->in_tree[edge] = sets_join(sets, graph->edges.items[edge].from, graph->edges.items[edge].to);
        }
    }
    run_free(collapse->run, sets);
    return !collapse->run->failed;
}

/* Finds the path from start to goal with the fewest passages that can fall, and marks it as `must_stand`. The path uses
 * only `usable` edges, or any edge if that is NULL. Stores in `left` how many passages may still fall. */
static bool protect_a_path(Collapse *collapse, const bool *usable, int64_t *left)
{
    Graph costs = *collapse->graph;
    ShortestPaths ways;

    costs.edges.items = run_copy(collapse->run, costs.edges.items, costs.edges.count, sizeof(Edge));
    for (size_t i = 0; costs.edges.items && i < costs.edges.count; i++) {
        costs.edges.items[i].length = collapse->can_fall[i];
        collapse->must_stand[i] = !collapse->can_fall[i];
    }
    if (!costs.edges.items
        || !graph_shortest_paths(&costs, (uint32_t)collapse->spec->goal, usable, collapse->run, &ways))
        return false;
    for (uint32_t node = (uint32_t)collapse->spec->start; ways.arrival_edges[node] != NO_INDEX;) {
        collapse->must_stand[ways.arrival_edges[node]] = true;
        node = edge_other_end(&costs.edges.items[ways.arrival_edges[node]], node);
    }
    *left = 0;
    for (size_t i = 0; i < costs.edges.count; i++)
        *left += !collapse->must_stand[i];
    return true;
}

static bool choose_cave_ins(Collapse *collapse)
{
    const TunnelSpec *spec = collapse->spec;
    int64_t wanted = spec->cave_ins.count, possible = 0;

    /* Protect the tree's path. If too few passages may then fall, protect the best path of the whole graph instead. */
    if (!build_spanning_tree(collapse) || !protect_a_path(collapse, collapse->in_tree, &possible)
        || (possible < wanted && !protect_a_path(collapse, NULL, &possible)))
        return false;
    if (possible < wanted)
        return run_fail(collapse->run, WW_INFEASIBLE, "/cave_ins/count",
                        "at most %" PRId64 " passages can cave in and leave a way from node %" PRId64
                        " to node %" PRId64 "; use at most %" PRId64 ", or add passages",
                        possible, spec->start, spec->goal, possible);

    /* Let the passages outside the tree fall first. */
    for (int in_tree = 0; in_tree <= 1; in_tree++) {
        for (size_t i = collapse->graph->edges.count; i-- > 0 && wanted;) {
            uint32_t edge = collapse->order[i];
            if (!collapse->must_stand[edge] && collapse->in_tree[edge] == in_tree) {
                collapse->standing[edge] = false;
                wanted--;
            }
        }
    }
    assert(wanted == 0);
    return true;
}

/* Returns how many samples of a blocked passage stay open at one end (0 or 1). This stub must keep clear of the
 * passage's middle, and of every passage that does not meet it at that end. */
static uint32_t measure_stub(Collapse *collapse, const Stop *stop, int end)
{
    const Network *network = collapse->network;
    double reach = network->tunnels.items[stop->tunnel].profile.reach, wall = tunnel_least_wall(collapse->spec);

    for (uint32_t length = 0;; length++) {
        Vec3 at = network->samples.items[end ? stop[1].sample - length - 1 : stop[0].sample + length + 1].position;
        const Indices *near = axis_index_near(&collapse->axis_index, at);

        if (vec_distance(at, middle_of(network, stop)) < CLEARANCE_FACTOR * (reach + wall))
            return length;
        for (size_t i = 0; i < near->count; i++) {
            const Stop *other = sample_stop(network, near->items[i]);
            double room = reach + network->tunnels.items[other->tunnel].profile.reach + wall;

            if (other[0].node != stop[end].node && other[1].node != stop[end].node
                && vec_distance(network->samples.items[near->items[i]].position, at) < CLEARANCE_FACTOR * room)
                return length;
        }
    }
}

/* Records the cave-ins and the passages that they cut off, and builds the collapsed network. */
static bool remove_fallen(Collapse *collapse, Network *collapsed, Features *features)
{
    const Network *network = collapse->network;
    const Graph *graph = collapse->graph;
    Run *run = collapse->run;
    PassageState *states = run_alloc(run, network->stops.count, sizeof *states);
    ShortestPaths ways;

    if (!states || !graph_shortest_paths(graph, (uint32_t)collapse->spec->start, collapse->standing, run, &ways))
        return false;
    features->dropped.nodes = graph->nodes;
    for (size_t i = 0; i < graph->edges.count && run_poll(run, 0); i++) {
        const Edge *edge = &graph->edges.items[i];
        const Stop *stop = stop_of(collapse, i);
        PassageState *state = &states[collapse->stops[i]];

        state->fallen = !collapse->standing[i];
        if (state->fallen)
            array_push(run, &features->cave_ins, (CaveIn){edge->from, edge->to, middle_of(network, stop)});
        else if (isinf(ways.distances[edge->from]))
            array_push(run, &features->dropped.edges, *edge);
        for (int end = 0; end < 2 && state->fallen && collapse->spec->cave_ins.mode != CAVE_IN_REMOVE; end++)
            state->stubs[end] = measure_stub(collapse, stop, end);
    }
    return !run->failed && collapsed_network_build(network, states, ways.distances, run, collapsed);
}

bool cave_ins_apply(const TunnelSpec *spec, Run *run, Network *network, Graph *graph, Features *features)
{
    size_t count = graph->edges.count;
    Collapse collapse = {spec, network, graph, .run = run};
    Network collapsed;

    if (spec->cave_ins.count <= 0)
        return true;
    assert(spec->start >= 0 && (size_t)spec->start < graph->nodes.count);
    assert(spec->goal >= 0 && (size_t)spec->goal < graph->nodes.count);
    collapse.stops = network_edge_stops(network, run);
    collapse.order = run_alloc(run, count, sizeof(uint32_t));
    bool *flags = run_alloc(run, count, 4 * sizeof(bool));
    double range = CLEARANCE_FACTOR * (1.2 * network_widest_reach(network) + tunnel_least_wall(spec));
    if (!flags || run->failed || !axis_index_build(network, range, run, &collapse.axis_index))
        return false;
    collapse.can_fall = flags;
    collapse.in_tree = flags + count;
    collapse.must_stand = flags + 2 * count;
    collapse.standing = flags + 3 * count;
    for (size_t i = 0; i < count; i++) {
        collapse.standing[i] = true;
        collapse.can_fall[i] = passage_can_fall(&collapse, stop_of(&collapse, i));
    }

    if (!choose_cave_ins(&collapse) || !remove_fallen(&collapse, &collapsed, features))
        return false;
    axis_index_free(&collapse.axis_index);
    *network = collapsed;
    return network_graph(network, run, graph);
}
