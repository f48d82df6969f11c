/* Makes one network out of lines as people draw them. Nodes that coincide are merged, a node is added where two legs
 * cross, and each leg is cut at the nodes that lie on it. Legs that overlapped then have the same ends, so all but the
 * first can be dropped. Last, only the longest connected part is kept. */
#include "engine/drawing/drawing.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/sets.h"
#include "engine/geometry/point_grid.h"
#include "engine/spec/read.h"

#define MARK_SPACING 2.0 /* m between the points by which a leg is found */
#define MAX_EFFORT 3e7   /* neighbours looked at; limits the time spent on one drawing */

enum {
    MAX_ROUNDS = 3 /* a cut bends a leg a little, which can make it touch something else */
};

typedef struct Leg {
    uint32_t from, to, chain;
} Leg;

typedef ARRAY(Leg) Legs;

typedef struct Cut {
    uint32_t leg, node;
    double share; /* of the way along the leg */
} Cut;

/* The drawing keeps its own numbers until the last step, and the new nodes follow its nodes. */
typedef struct Tidier {
    Drawing *drawing;
    Run *run;
    uint32_t *merged;    /* for each of the spec's nodes, the node that stands for it; NO_INDEX if it is unused */
    PointGrid node_grid; /* the nodes that are left after merging */
    PointGrid leg_grid;  /* points along the legs */
    Legs legs;
    Indices near;
    double effort;
} Tidier;

static Vec3 position(const Tidier *tidier, uint32_t node)
{
    assert(tidier->drawing->nodes.items);
    return tidier->drawing->nodes.items[node];
}

static double leg_length(const Tidier *tidier, Leg leg)
{
    return vec_distance(position(tidier, leg.from), position(tidier, leg.to));
}

static double leg_distance(const Tidier *tidier, Leg leg, uint32_t node)
{
    return segment_distance(position(tidier, leg.from), position(tidier, leg.to), position(tidier, node));
}

typedef struct Pointer {
    char text[SPEC_POINTER_SIZE];
} Pointer;

static Pointer node_pointer(const Tidier *tidier, uint32_t node)
{
    Pointer pointer = {"/nodes"};

    spec_extend_pointer(pointer.text, drawing_label(tidier->drawing, node).text);
    return pointer;
}

/* Points at all the chains, at one chain, or at an item of its list of nodes, as `depth` goes from 0 to 2. */
static Pointer chain_pointer(const Tidier *tidier, int depth, uint32_t chain, size_t item)
{
    Pointer pointer;

    snprintf(pointer.text, sizeof pointer.text,
             depth == 2   ? "/%ss/%u/nodes/%zu"
             : depth == 1 ? "/%ss/%u"
                          : "/%ss",
             tidier->drawing->rules.noun, chain, item);
    return pointer;
}

/* `what` holds the flaw's description. */
static void add_flaw(const Tidier *tidier, Pointer pointer, Output *what, const char *remedy, const char *repair)
{
    Flaw flaw = {run_copy(tidier->run, pointer.text, strlen(pointer.text) + 1, 1), .remedy = remedy, .repair = repair};

    if (flaw.pointer && output_keep(what, &flaw.what))
        array_push(tidier->run, &tidier->drawing->flaws, flaw);
}

/* Fills `near`. False means that the run has failed. */
static bool look_near(Tidier *tidier, const PointGrid *grid, Vec3 place)
{
    if (!point_grid_near(grid, place, &tidier->near, tidier->run))
        return false;
    tidier->effort += (double)tidier->near.count;
    if (tidier->effort <= MAX_EFFORT && tidier->drawing->nodes.count <= (size_t)2 * MAX_DRAWN_NODES)
        return true;
    return run_fail(tidier->run, WW_BAD_SPEC, chain_pointer(tidier, 0, 0, 0).text,
                    "too many legs overlap near (%.1f, %.1f, %.1f); draw fewer", XYZ(place));
}

/* Makes lists that tidying may change. The given ones belong to the parsed spec. */
static bool copy_nodes(Tidier *tidier)
{
    Drawing *drawing = tidier->drawing;
    const Drawing given = *drawing;

    drawing->nodes = (Points){0};
    drawing->sections = (typeof(drawing->sections)){0};
    tidier->merged = run_alloc(tidier->run, given.nodes.count, sizeof(uint32_t));
    for (uint32_t i = 0; tidier->merged && i < given.nodes.count; i++) {
        array_push(tidier->run, &drawing->nodes, given.nodes.items[i]);
        array_push(tidier->run, &drawing->sections, drawing_section(&given, i));
        array_push(tidier->run, &drawing->given_nodes, i);
        tidier->merged[i] = NO_INDEX;
    }
    return !tidier->run->failed;
}

/* Each node joins the first node that was kept near it, so a row of close nodes is thinned and does not collapse. */
static bool merge_node(Tidier *tidier, uint32_t node, bool is_news)
{
    Drawing *drawing = tidier->drawing;
    Output what = output_to_memory(tidier->run);

    if (!look_near(tidier, &tidier->node_grid, position(tidier, node)))
        return false;
    tidier->merged[node] = tidier->near.count ? tidier->near.items[0] : node;
    if (!tidier->near.count)
        return point_grid_add(&tidier->node_grid, position(tidier, node), node, tidier->run);

    uint32_t kept = tidier->merged[node];
    if (isnan(drawing->sections.items[kept].width))
        drawing->sections.items[kept] = drawing->sections.items[node];
    if (!is_news)
        return true;
    output_format(&what, "node %s is within %g m of node %s", drawing_label(drawing, node).text,
                  drawing->rules.tolerance, drawing_label(drawing, kept).text);
    add_flaw(tidier, node_pointer(tidier, node), &what, "use one node in place of both", "they were merged");
    return !tidier->run->failed;
}

/* Adds the leg that ends at an item of a chain's list, unless it is no longer than a point or doubles back. */
static bool add_leg(Tidier *tidier, uint32_t chain, size_t item)
{
    const Drawing *drawing = tidier->drawing;
    const int64_t *end = &drawing->chains.items[chain].nodes.items[item];
    bool stutters = item > 0 && leg_length(tidier, (Leg){(uint32_t)end[-1], (uint32_t)*end, chain}) < MIN_NODE_GAP;
    Output what = output_to_memory(tidier->run);

    if (tidier->merged[*end] == NO_INDEX && !merge_node(tidier, (uint32_t)*end, !stutters))
        return false;

    Leg leg = {tidier->merged[end[-(item > 0)]], tidier->merged[*end], chain};
    if (stutters) {
        output_format(&what, "node %s is within %g m of the node before it", drawing_label(drawing, (size_t)*end).text,
                      MIN_NODE_GAP);
        add_flaw(tidier, chain_pointer(tidier, 2, chain, item), &what, "drop one of them", "they were merged");
    } else if (item > 1 && *end == end[-2]) {
        output_format(&what, "%s %u doubles back to node %s", drawing->rules.noun, chain,
                      drawing_label(drawing, (size_t)*end).text);
        add_flaw(tidier, chain_pointer(tidier, 2, chain, item), &what, "draw a side branch by itself",
                 "the way back was dropped");
        return !tidier->run->failed;
    }
    return leg.from == leg.to || array_push(tidier->run, &tidier->legs, leg);
}

static bool list_legs(Tidier *tidier)
{
    const Drawing *drawing = tidier->drawing;
    double length = 0;

    for (uint32_t i = 0; i < drawing->chains.count; i++)
        for (size_t j = 0; j < drawing->chains.items[i].nodes.count; j++)
            if (!add_leg(tidier, i, j))
                return false;
    for (size_t i = 0; i < tidier->legs.count; i++)
        length += leg_length(tidier, tidier->legs.items[i]);
    if (length > MAX_DRAWN_LENGTH)
        return run_fail(tidier->run, WW_BAD_SPEC, chain_pointer(tidier, 0, 0, 0).text,
                        "they are %.1f km long, and the limit is %g km; draw less", length / 1e3,
                        MAX_DRAWN_LENGTH / 1e3);
    if (tidier->legs.count)
        return !tidier->run->failed;
    drawing_refuse_flaws(drawing, tidier->run);
    return run_fail(tidier->run, WW_BAD_SPEC, chain_pointer(tidier, 0, 0, 0).text,
                    "no leg is longer than %g m; move the nodes apart, or check their units", drawing->rules.tolerance);
}

/* Returns the size of the passage part of the way along a leg. It is absent unless both ends have one. */
static NodeSection section_along(const Tidier *tidier, Leg leg, double share)
{
    NodeSection from = drawing_section(tidier->drawing, leg.from), to = drawing_section(tidier->drawing, leg.to);

    return (NodeSection){mix(from.width, to.width, share), mix(from.height, to.height, share)};
}

/* Adds a node if two legs cross away from all their ends and from every other node. */
static void add_crossing(Tidier *tidier, Leg first, Leg second)
{
    Drawing *drawing = tidier->drawing;
    double tolerance = drawing->rules.tolerance;
    Vec3 start = position(tidier, first.from), along = vec_sub(position(tidier, first.to), start);
    Vec3 from = position(tidier, second.from), to = position(tidier, second.to),
         normal = vec_cross(along, vec_sub(to, from));

    /* Find the point of the first line that is nearest to the second line. */
    double share =
        vec_dot(vec_cross(vec_sub(from, start), vec_sub(to, from)), normal) / greater(vec_dot(normal, normal), 1e-12);
    Vec3 here = vec_step(start, along, share), there = vec_mix(from, to, segment_share(from, to, here));
    Vec3 place = vec_thousandths(vec_mix(here, there, 0.5));
    if (share <= 0 || share >= 1 || vec_distance(here, there) >= tolerance
        || lesser(lesser(leg_distance(tidier, first, second.from), leg_distance(tidier, first, second.to)),
                  lesser(leg_distance(tidier, second, first.from), leg_distance(tidier, second, first.to)))
               < tolerance
        || !look_near(tidier, &tidier->node_grid, place) || tidier->near.count)
        return;

    Output what = output_to_memory(tidier->run);
    NodeSection section = section_along(tidier, first, share);
    output_format(&what, "%s %u crosses %s %u near (%.1f, %.1f, %.1f) with no shared node", drawing->rules.noun,
                  second.chain, drawing->rules.noun, first.chain, XYZ(place));
    add_flaw(tidier, chain_pointer(tidier, 1, second.chain, 0), &what, "give them one", "they were joined there");
    point_grid_add(&tidier->node_grid, place, (uint32_t)drawing->nodes.count, tidier->run);
    array_push(tidier->run, &drawing->nodes, place);
    array_push(tidier->run, &drawing->sections, section);
    array_push(tidier->run, &drawing->given_nodes, NO_INDEX);
}

/* Fills `leg_grid`, and tests each leg against the earlier legs near it. */
static bool add_crossings(Tidier *tidier)
{
    const Leg *legs = tidier->legs.items;
    uint32_t *seen_by = run_alloc(tidier->run, tidier->legs.count, sizeof *seen_by);
    Indices others = {0};

    point_grid_truncate(&tidier->leg_grid, 0);
    for (uint32_t i = 0; legs && seen_by && i < tidier->legs.count; i++) {
        size_t marks = (size_t)ceil(leg_length(tidier, legs[i]) / MARK_SPACING);

        others.count = 0;
        seen_by[i] = i;
        for (size_t j = 0; j < marks; j++) {
            Vec3 mark = vec_mix(position(tidier, legs[i].from), position(tidier, legs[i].to),
                                ((double)j + 0.5) / (double)marks);
            if (!look_near(tidier, &tidier->leg_grid, mark) || !point_grid_add(&tidier->leg_grid, mark, i, tidier->run))
                return false;
            for (const uint32_t *other = tidier->near.items; other < tidier->near.items + tidier->near.count; other++)
                if (seen_by[*other] != i && array_push(tidier->run, &others, *other))
                    seen_by[*other] = i;
        }
        for (size_t j = 0; j < others.count && !tidier->run->failed; j++)
            add_crossing(tidier, legs[others.items[j]], legs[i]);
    }
    return !tidier->run->failed;
}

static int compare_cuts(const void *first, const void *second)
{
    const Cut *a = first, *b = second;

    return a->leg != b->leg     ? (a->leg > b->leg ? 1 : -1)
         : a->share != b->share ? (a->share > b->share ? 1 : -1)
                                : (a->node > b->node) - (a->node < b->node);
}

/* Cuts each leg at the nodes that lie on it. Returns whether there were any. */
static bool cut_legs(Tidier *tidier)
{
    const Drawing *drawing = tidier->drawing;
    const Legs whole = tidier->legs;
    ARRAY(Cut) cuts = {0};

    for (size_t i = 0; i < tidier->node_grid.points.count; i++) {
        GridPoint node = tidier->node_grid.points.items[i];

        if (!look_near(tidier, &tidier->leg_grid, node.position))
            return false;
        for (const uint32_t *index = tidier->near.items; index < tidier->near.items + tidier->near.count; index++) {
            Leg leg = whole.items[*index];
            double share = segment_share(position(tidier, leg.from), position(tidier, leg.to), node.position);
            if (node.item != leg.from && node.item != leg.to
                && leg_distance(tidier, leg, node.item) < drawing->rules.tolerance)
                array_push(tidier->run, &cuts, (Cut){*index, node.item, share});
        }
    }
    if (!cuts.count)
        return false;
    qsort(cuts.items, cuts.count, sizeof(Cut), compare_cuts);
    tidier->legs = (Legs){0};
    for (size_t i = 0, next = 0; i < whole.count; i++) {
        Leg rest = whole.items[i];

        for (; next < cuts.count && cuts.items[next].leg == i; next++) {
            uint32_t node = cuts.items[next].node;
            Output what = output_to_memory(tidier->run);

            if (node == rest.from)
                continue;
            array_push(tidier->run, &tidier->legs, (Leg){rest.from, node, rest.chain});
            rest.from = node;
            if (drawing->given_nodes.items[node] == NO_INDEX)
                continue;
            output_format(&what, "node %s lies on a leg of %s %u", drawing_label(drawing, node).text,
                          drawing->rules.noun, rest.chain);
            add_flaw(tidier, node_pointer(tidier, node), &what, "list it there too", "the leg now passes it");
        }
        array_push(tidier->run, &tidier->legs, rest);
    }
    return !tidier->run->failed;
}

static bool drop_repeated_legs(Tidier *tidier)
{
    const Drawing *drawing = tidier->drawing;
    CellTable seen = {0};
    size_t kept = 0;

    for (size_t i = 0; i < tidier->legs.count; i++) {
        Leg leg = tidier->legs.items[i];
        Cell ends = {(int32_t)lesser(leg.from, leg.to), (int32_t)greater(leg.from, leg.to), 0};
        uint32_t *slot = cell_table_put(&seen, ends, tidier->run);
        Output what = output_to_memory(tidier->run);

        if (!slot)
            return false;
        if (*slot == NO_INDEX) {
            *slot = (uint32_t)kept;
            tidier->legs.items[kept++] = leg;
            continue;
        }
        output_format(&what, "%s %u repeats the leg between nodes %s and %s", drawing->rules.noun, leg.chain,
                      drawing_label(drawing, leg.from).text, drawing_label(drawing, leg.to).text);
        add_flaw(tidier, chain_pointer(tidier, 1, leg.chain, 0), &what, "draw each leg once", "the repeat was dropped");
    }
    tidier->legs.count = kept;
    return !tidier->run->failed;
}

static bool keep_largest_part(Tidier *tidier)
{
    const Drawing *drawing = tidier->drawing;
    uint32_t *sets = sets_create(tidier->run, drawing->nodes.count), largest = 0;
    double *lengths = run_alloc(tidier->run, drawing->nodes.count, sizeof *lengths);
    Leg *legs = tidier->legs.items;
    size_t kept = 0;

    if (!sets || !lengths)
        return false;
    for (size_t i = 0; i < tidier->legs.count; i++)
        sets_join(sets, legs[i].from, legs[i].to);
    for (size_t i = 0; i < tidier->legs.count; i++)
        lengths[sets_root(sets, legs[i].from)] += leg_length(tidier, legs[i]);
    for (uint32_t i = 0; i < drawing->nodes.count; i++)
        largest = lengths[i] > lengths[largest] ? i : largest;
    for (size_t i = 0; i < tidier->legs.count; i++) {
        uint32_t part = sets_root(sets, legs[i].from);
        Output what = output_to_memory(tidier->run);

        if (part == largest) {
            legs[kept++] = legs[i];
        } else if (lengths[part] > 0) {
            output_format(&what,
                          "%s %u, which starts at (%g, %g, %g), does not connect to the largest part, and its own part "
                          "is %.1f m long",
                          drawing->rules.noun, legs[i].chain, XYZ(position(tidier, legs[i].from)), lengths[part]);
            add_flaw(tidier, chain_pointer(tidier, 1, legs[i].chain, 0), &what,
                     "list a node of each part in one of them", "that part was dropped");
            lengths[part] = 0;
        }
    }
    tidier->legs.count = kept;
    return !tidier->run->failed;
}

static void note_unused_nodes(const Tidier *tidier, size_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        Output what = output_to_memory(tidier->run);

        if (tidier->merged[i] != NO_INDEX)
            continue;
        output_format(&what, "no %s passes node %s", tidier->drawing->rules.noun,
                      drawing_label(tidier->drawing, i).text);
        add_flaw(tidier, node_pointer(tidier, i), &what, "add it to one, or remove it", "it was dropped");
    }
}

/* Replaces the drawing's nodes with those that the legs use, in their order, and its chains with runs of legs. */
static bool rebuild(const Tidier *tidier, const Drawing *given)
{
    Drawing *drawing = tidier->drawing;
    Run *run = tidier->run;
    uint32_t *numbers = run_alloc(run, drawing->nodes.count, sizeof *numbers), count = 0;
    const Leg *legs = tidier->legs.items;

    if (!numbers)
        return false;
    for (size_t i = 0; i < tidier->legs.count; i++)
        numbers[legs[i].from] = numbers[legs[i].to] = true;
    for (size_t i = 0; i < drawing->nodes.count; i++) {
        drawing->nodes.items[count] = drawing->nodes.items[i];
        drawing->sections.items[count] = drawing->sections.items[i];
        drawing->given_nodes.items[count] = drawing->given_nodes.items[i];
        numbers[i] = numbers[i] ? count++ : NO_INDEX;
    }
    drawing->nodes.count = drawing->given_nodes.count = count;
    drawing->sections.count = given->sections.count ? count : 0;
    for (size_t i = 0; i < given->nodes.count; i++)
        array_push(run, &drawing->new_nodes, tidier->merged[i] == NO_INDEX ? NO_INDEX : numbers[tidier->merged[i]]);

    drawing->chains = (typeof(drawing->chains)){0};
    for (size_t i = 0; i < tidier->legs.count;) {
        Chain chain = given->chains.items[legs[i].chain];

        chain.nodes = (typeof(chain.nodes)){0};
        array_push(run, &drawing->given_chains, legs[i].chain);
        array_push(run, &chain.nodes, numbers[legs[i].from]);
        do
            array_push(run, &chain.nodes, numbers[legs[i].to]);
        while (++i < tidier->legs.count && legs[i].chain == legs[i - 1].chain && legs[i].from == legs[i - 1].to);
        array_push(run, &drawing->chains, chain);
    }
    return !run->failed;
}

bool drawing_tidy(Drawing *drawing, Run *run)
{
    const Drawing given = *drawing;
    Tidier tidier = {drawing, run, .node_grid.range = drawing->rules.tolerance,
                     .leg_grid.range = MARK_SPACING + drawing->rules.tolerance};

    if (!copy_nodes(&tidier) || !list_legs(&tidier) || !drop_repeated_legs(&tidier))
        return false;
    for (int round = 0; round < MAX_ROUNDS && add_crossings(&tidier) && cut_legs(&tidier); round++)
        drop_repeated_legs(&tidier);
    note_unused_nodes(&tidier, given.nodes.count);
    return keep_largest_part(&tidier) && rebuild(&tidier, &given);
}
