#include "engine/drawing/drawing.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/core/sets.h"
#include "engine/geometry/shapes/spline.h"

#define MAX_COORDINATE 100e3 /* m, once the origin is subtracted */

const SpecField drawing_node_field = {
    .type = SPEC_VECTOR, .length = 3, .unit = "m", .min = -1e8, .max = 1e8, .help = "A position [x, y, z]."};

const SpecField drawing_index_field = {.type = SPEC_INTEGER,
                                       .nameable = true,
                                       .min = 0,
                                       .max = MAX_DRAWN_NODES - 1,
                                       .help = "An index into `nodes`, from 0, or a node's name."};

const SpecField drawing_name_field = {.type = SPEC_TEXT, .min = 1, .max = MAX_NAME_SIZE, .help = "A node's name."};

const SpecField drawing_section_field = {.type = SPEC_VECTOR,
                                         .nullable = true,
                                         .length = 2,
                                         .unit = "m",
                                         .min = 0.01,
                                         .max = 60,
                                         .help = "[width, height], or null to leave the size to the passage."};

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

static void check_count(const Drawing *drawing, size_t count, const char *pointer, Run *run)
{
    if (count && count != drawing->nodes.count)
        run_fail(run, WW_BAD_SPEC, pointer, "has %zu items; give one for each of the %zu nodes", count,
                 drawing->nodes.count);
}

/* Finds the faults that tidying cannot repair. */
static bool check_references(const Drawing *drawing, Run *run)
{
    const char *noun = drawing->rules.noun;
    char pointer[80];

    snprintf(pointer, sizeof pointer, "/%ss", noun);
    if (!drawing->chains.count && (drawing->nodes.count > 1 || drawing->sections.count))
        return run_fail(run, WW_BAD_SPEC, pointer, "is needed to join the nodes, such as [{\"nodes\": [0, 1]}]");
    if (!drawing->nodes.count && !drawing->chains.count && (!isnan(drawing->origin.x) || drawing->curve != SPEC_ABSENT))
        return run_fail(run, WW_BAD_SPEC, isnan(drawing->origin.x) ? "/curve" : "/origin",
                        "has no effect without nodes; draw some, or leave it out");
    if (!drawing->nodes.count && drawing->chains.count)
        return run_fail(run, WW_BAD_SPEC, "/nodes", "is needed to place the %ss, such as [[0, 0, 0], [50, 0, 0]]",
                        noun);
    check_count(drawing, drawing->names.count, "/names", run);
    check_count(drawing, drawing->sections.count, "/sections", run);
    for (size_t i = 0; i < drawing->chains.count; i++) {
        for (size_t j = 0; j < drawing->chains.items[i].nodes.count; j++) {
            int64_t node = drawing->chains.items[i].nodes.items[j];
            if (node < (int64_t)drawing->nodes.count)
                continue;
            snprintf(pointer, sizeof pointer, "/%ss/%zu/nodes/%zu", noun, i, j);
            run_fail(run, WW_BAD_SPEC, pointer, "there is no node %" PRId64 "; nodes are numbered from 0 to %zu", node,
                     drawing->nodes.count - 1);
        }
    }
    return !run->failed;
}

static bool subtract_origin(Drawing *drawing, Run *run)
{
    Box box = box_empty();
    bool given = !isnan(drawing->origin.x);

    for (size_t i = 0; i < drawing->nodes.count; i++)
        box = box_include(box, drawing->nodes.items[i]);
    if (!drawing->nodes.count || (!given && greater(vec_largest(box.min), vec_largest(box.max)) <= MAX_COORDINATE))
        return true;

    Vec3 middle = vec_mix(box.min, box.max, 0.5),
         *nodes = run_copy(run, drawing->nodes.items, drawing->nodes.count, sizeof *nodes);
    if (!given)
        drawing->origin = (Vec3){round(middle.x) + 0.0, round(middle.y) + 0.0, round(middle.z) + 0.0};
    for (size_t i = 0; nodes && i < drawing->nodes.count; i++) {
        nodes[i] = vec_thousandths(vec_sub(nodes[i], drawing->origin));
        if (vec_largest(nodes[i]) > MAX_COORDINATE)
            return run_fail(run, WW_BAD_SPEC, given ? "/origin" : "/nodes", "node %s lies over %g km from %s",
                            drawing_label(drawing, i).text, MAX_COORDINATE / 1e3,
                            given ? "it; move it nearer, or leave it out"
                                  : "the middle of the nodes; check their units");
    }
    drawing->nodes.items = nodes;
    return nodes;
}

/* Whether the chains use every node and form one network, with no leg that is very short or doubles back. */
static bool is_sound(const Drawing *drawing, Run *run)
{
    uint32_t *sets = sets_create(run, drawing->nodes.count);
    size_t parts = drawing->nodes.count;

    for (size_t i = 0; sets && i < drawing->chains.count; i++) {
        const int64_t *nodes = drawing->chains.items[i].nodes.items;
        for (size_t j = 1; j < drawing->chains.items[i].nodes.count; j++) {
            if (vec_distance(drawing->nodes.items[nodes[j - 1]], drawing->nodes.items[nodes[j]]) < MIN_NODE_GAP
                || (j > 1 && nodes[j] == nodes[j - 2]))
                return false;
            parts -= sets_join(sets, (uint32_t)nodes[j - 1], (uint32_t)nodes[j]);
        }
    }
    return parts == 1;
}

bool drawing_resolve(Drawing *drawing, DrawingRules rules, int64_t *ends[2], Run *run)
{
    drawing->rules = rules;
    if (!check_references(drawing, run) || !subtract_origin(drawing, run))
        return false;
    if (!drawing->chains.count || (drawing->tidy != true && is_sound(drawing, run)) || !drawing_tidy(drawing, run))
        return !run->failed;

    /* Without `tidy`, the spec is about to be refused, and its ends no longer matter. */
    for (int i = 0; i < 2; i++) {
        if (drawing->tidy != true)
            *ends[i] = SPEC_ABSENT;
        if (*ends[i] == SPEC_ABSENT || *ends[i] >= (int64_t)drawing->new_nodes.count)
            continue;
        *ends[i] = drawing->new_nodes.items[*ends[i]];
        if (*ends[i] == NO_INDEX)
            run_fail(run, WW_BAD_SPEC, i ? "/goal" : "/start",
                     "is not in the largest part of the drawing, which is all that tidy keeps; name another node, or "
                     "join the parts");
    }
    return !run->failed;
}

bool drawing_refuse_flaws(const Drawing *drawing, Run *run)
{
    for (size_t i = 0; drawing->tidy != true && i < drawing->flaws.count; i++)
        run_fail(run, WW_BAD_SPEC, drawing->flaws.items[i].pointer, "%s; %s, or set tidy to true",
                 drawing->flaws.items[i].what, drawing->flaws.items[i].remedy);
    return !run->failed;
}

SplineSpan *drawing_fit(const Drawing *drawing, const Chain *chain, Run *run)
{
    size_t count = chain->nodes.count;
    Vec3 *points = run_alloc_raw(run, count, sizeof *points);

    if (!points)
        return NULL;
    for (size_t i = 0; i < count; i++)
        points[i] = drawing->nodes.items[chain->nodes.items[i]];

    SplineSpan *spans = drawing->curve == CURVE_STRAIGHT
                          ? spline_straight(points, count, run)
                          : spline_fit(points, count, chain->nodes.items[0] == chain->nodes.items[count - 1], run);
    run_free(run, points);
    return spans;
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double drawing_section_radius(const Drawing *drawing, double share, Run *run)
{
    ARRAY(double) radii = {0};

    for (size_t i = 0; i < drawing->sections.count; i++)
        if (!isnan(drawing->sections.items[i].width))
            array_push(run, &radii, lesser(drawing->sections.items[i].width, drawing->sections.items[i].height) / 2);
    if (!radii.count)
        return NAN;
    qsort(radii.items, radii.count, sizeof(double), compare_numbers);
    return radii.items[(size_t)(share * (double)(radii.count - 1))];
}

NodeLabel drawing_label(const Drawing *drawing, size_t node)
{
    size_t given = node < drawing->given_nodes.count ? drawing->given_nodes.items[node] : node;
    NodeLabel label;

    if (given < drawing->names.count) {
        snprintf(label.text, sizeof label.text, "%s", drawing->names.items[given]);
    } else if (given == NO_INDEX) {
        Vec3 at = drawing->nodes.items[node];
        snprintf(label.text, sizeof label.text, "(%ld, %ld, %ld)", lround(at.x), lround(at.y), lround(at.z));
    } else {
        snprintf(label.text, sizeof label.text, "%zu", given);
    }
    return label;
}

void drawing_emit_stations(Emitter *json, const Drawing *drawing)
{
    size_t count = drawing->new_nodes.count ? drawing->new_nodes.count : drawing->names.count;

    if (!count)
        return;
    emit_object(json, "stations");
    for (size_t i = 0; i < count; i++) {
        size_t node = drawing->new_nodes.count ? drawing->new_nodes.items[i] : i;
        if (node != NO_INDEX)
            emit_integer(json, drawing_label(&(Drawing){.names = drawing->names}, i).text, (int64_t)node);
    }
    emit_object_end(json);
}
