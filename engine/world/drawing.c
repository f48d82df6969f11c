#include "engine/world/drawing.h"

#include <inttypes.h>
#include <stdio.h>

#include "engine/core/sets.h"
#include "engine/geometry/mesh/mesh.h"

#define MIN_NODE_GAP 0.1 /* m */

const SpecField drawing_node_field = {
    .type = SPEC_VECTOR, .length = 3, .unit = "m", .min = -100e3, .max = 100e3, .help = "A position [x, y, z]."};

const SpecField drawing_index_field = {
    .type = SPEC_INTEGER, .min = 0, .max = MAX_DRAWN_NODES - 1, .help = "An index into `nodes`, from 0."};

#define USE_LENGTH "give length, which is the metres of passage in all"
#define USE_RADIUS "give radius, which is half of a passage's width"

const SpecGuess passage_guesses[] = {
    {"size", USE_LENGTH}, {"extent", USE_LENGTH}, {"width", USE_RADIUS}, {"diameter", USE_RADIUS}, {0},
};

bool refuse_length(double length, double triangles, double resolution, Run *run)
{
    return run_fail(run, WW_BAD_SPEC, "/length",
                    "with cells of %g m the mesh would have about %.0f million triangles, and the limit is %d million; "
                    "use at most %.0f, or a coarser resolution",
                    resolution, triangles / 1e6, MAX_TRIANGLES / 1000000,
                    floor(0.7 * length * MAX_TRIANGLES / triangles));
}

static const Chain *chain_of(const Drawing *drawing, size_t index)
{
    return (const Chain *)((const char *)drawing->chains + index * drawing->chain_size);
}

static void check_chain(const Drawing *drawing, size_t index, Run *run)
{
    const int64_t *nodes = chain_of(drawing, index)->items, known = (int64_t)drawing->nodes->count;
    const Vec3 *at = drawing->nodes->items;
    char pointer[80];

    for (size_t i = 0; i < chain_of(drawing, index)->count; i++) {
        bool too_close = nodes[i] < known && i > 0 && nodes[i - 1] < known
                      && vec_distance(at[nodes[i - 1]], at[nodes[i]]) < MIN_NODE_GAP;
        bool doubles_back = i > 1 && nodes[i] == nodes[i - 2];
        if (nodes[i] < known && !too_close && !doubles_back)
            continue;

        snprintf(pointer, sizeof pointer, "/%ss/%zu/nodes/%zu", drawing->noun, index, i);
        if (nodes[i] >= known)
            run_fail(run, WW_BAD_SPEC, pointer, "there is no node %" PRId64 "; nodes are numbered from 0 to %" PRId64,
                     nodes[i], known - 1);
        else if (too_close)
            run_fail(run, WW_BAD_SPEC, pointer,
                     "node %" PRId64 " is within %g m of the node before it; drop one of them", nodes[i], MIN_NODE_GAP);
        else
            run_fail(run, WW_BAD_SPEC, pointer,
                     "the %s doubles back to node %" PRId64 "; draw a side branch as a %s of its own", drawing->noun,
                     nodes[i], drawing->noun);
    }
}

static bool check_connected(const Drawing *drawing, Run *run)
{
    size_t count = drawing->nodes->count;
    uint32_t *sets = sets_create(run, count);
    bool *used = run_alloc(run, count, sizeof *used), *reported = run_alloc(run, count, sizeof *reported);
    const char *noun = drawing->noun;
    char pointer[80];

    if (!sets || !used || !reported)
        return false;
    for (size_t i = 0; i < drawing->chain_count; i++) {
        const Chain *chain = chain_of(drawing, i);
        for (size_t j = 0; j < chain->count; j++) {
            sets_join(sets, (uint32_t)chain->items[0], (uint32_t)chain->items[j]);
            used[chain->items[j]] = true;
        }
    }
    for (size_t i = 0; i < drawing->chain_count; i++) {
        uint32_t first = (uint32_t)chain_of(drawing, i)->items[0], piece = sets_root(sets, first);
        Vec3 place = drawing->nodes->items[first];
        if (i > 0 && !reported[piece]) {
            snprintf(pointer, sizeof pointer, "/%ss/%zu", noun, i);
            run_fail(run, WW_BAD_SPEC, pointer,
                     "%s %zu, which starts at (%g, %g, %g), does not connect to %s 0; %ss join only where they list "
                     "the same node index",
                     noun, i, place.x, place.y, place.z, noun, noun);
        }
        reported[piece] = true;
    }
    for (size_t i = 0; i < count; i++) {
        if (!used[i]) {
            snprintf(pointer, sizeof pointer, "/nodes/%zu", i);
            run_fail(run, WW_BAD_SPEC, pointer, "no %s passes node %zu; add it to one, or remove it", noun, i);
        }
    }
    return !run->failed;
}

bool drawing_check(const Drawing *drawing, Run *run)
{
    char pointer[32];

    snprintf(pointer, sizeof pointer, "/%ss", drawing->noun);
    if (!drawing->chain_count)
        return drawing->nodes->count <= 1
            || run_fail(run, WW_BAD_SPEC, pointer, "is needed to join the nodes, such as [{\"nodes\": [0, 1]}]");
    if (!drawing->nodes->count)
        return run_fail(run, WW_BAD_SPEC, "/nodes", "is needed to place the %ss, such as [[0, 0, 0], [50, 0, 0]]",
                        drawing->noun);
    for (size_t i = 0; i < drawing->chain_count; i++)
        check_chain(drawing, i, run);
    return !run->failed && check_connected(drawing, run);
}
