/* A wall is missing where two points of the centre lines are close and can see each other, although the way between
 * them along the passages is long. The test casts rays on the finished mesh, so it does not depend on how a kind makes
 * its walls. */
#include "engine/drawing/warnings.h"

#include <assert.h>

#include "engine/core/queue.h"
#include "engine/core/sets.h"
#include "engine/geometry/point_grid.h"
#include "engine/geometry/shapes/spline.h"

/* The way between two points counts as long from this many times the sum of their reaches. The walls of a fork of 25
 * degrees have parted by then. */
#define DETOUR 5.0

enum {
    MAX_LISTED = 200 /* warnings of one sort */
};

static void warn_of_repairs(const Drawing *drawing, Emitter *warnings)
{
    for (size_t i = 0; i < drawing->flaws.count && i < MAX_LISTED; i++)
        emit_format(warnings, NULL, "Tidying found that %s, so %s.", drawing->flaws.items[i].what,
                    drawing->flaws.items[i].repair);
    if (drawing->flaws.count > MAX_LISTED)
        emit_format(warnings, NULL, "Tidying made %zu more repairs.", drawing->flaws.count - MAX_LISTED);
}

/* A curve is expected to bulge sideways a little, but not to rise above or sink below both ends of its leg. */
static void warn_of_spline(const Drawing *drawing, double radius, Emitter *warnings, Run *run)
{
    Points points = {0};
    double worst = 1, distance = 0;
    Vec3 place = {0};
    size_t culprit = 0;

    for (size_t i = 0; drawing->curve == SPEC_ABSENT && i < drawing->chains.count; i++) {
        const Chain *chain = &drawing->chains.items[i];
        SplineSpan *spans = drawing_fit(drawing, chain, run);

        for (size_t j = 0; spans && j + 1 < chain->nodes.count; j++) {
            Vec3 from = spans[j].a, to = drawing->nodes.items[chain->nodes.items[j + 1]];

            points.count = 0;
            spline_span_sample(&spans[j], vec_distance(from, to) / 16, &points, run);
            for (const Vec3 *point = points.items; point < points.items + points.count; point++) {
                double off = segment_distance(from, to, *point);
                double beyond = fabs(point->z - (from.z + to.z) / 2) - fabs(from.z - to.z) / 2;
                if (greater(off / 2, beyond) / radius > worst) {
                    worst = greater(off / 2, beyond) / radius;
                    distance = off;
                    place = *point;
                    culprit = i;
                }
            }
        }
        run_free(run, spans);
    }
    if (worst > 1)
        emit_format(
            warnings, NULL,
            "The spline of %s %u passes %.1f m from its drawn line, at (%.1f, %.1f, %.1f). Set curve to straight to "
            "follow the lines, or to spline to accept this.",
            drawing->rules.noun, drawing_chain_number(drawing, culprit), distance, XYZ(place));
}

/* A point of the centre lines. The first probes are the lines' own points, with the same numbers. */
typedef struct Probe {
    Vec3 position;
    double reach;
    uint32_t chain, first_link;
    uint32_t walked_from; /* one more than the probe that `way` was measured from */
    double way;           /* m along the passages */
    bool open;            /* to a passage that is a long way off */
} Probe;

typedef struct Link {
    uint32_t to, next;
} Link;

typedef struct Opening {
    uint32_t probes[2];
} Opening;

typedef struct Search {
    Run *run;
    ARRAY(Probe) probes;
    ARRAY(Link) links;
    ARRAY(Opening) openings;
    Queue queue;
} Search;

static void add_link(Search *search, uint32_t from, uint32_t to)
{
    if (array_push(search->run, &search->links, (Link){to, search->probes.items[from].first_link}))
        search->probes.items[from].first_link = (uint32_t)search->links.count - 1;
}

static bool place_probes(Search *search, const CentreLines *lines)
{
    for (size_t i = 0; i < lines->points.count; i++)
        if (!array_push(search->run, &search->probes, (Probe){lines->points.items[i], .first_link = NO_INDEX}))
            return false;
    for (const CentreLine *piece = lines->pieces.items; piece < lines->pieces.items + lines->pieces.count; piece++) {
        Vec3 from = lines->points.items[piece->from], to = lines->points.items[piece->to];
        size_t steps = (size_t)greater(1, ceil(vec_distance(from, to) / greater(piece->reach, 0.5)));

        for (size_t step = 0, previous = piece->from; step <= steps; step++) {
            size_t index = step == 0 ? piece->from : step == steps ? piece->to : search->probes.count;
            if (index == search->probes.count
                && !array_push(search->run, &search->probes,
                               (Probe){vec_mix(from, to, (double)step / (double)steps), .first_link = NO_INDEX}))
                return false;
            assert(search->probes.items);

            Probe *probe = &search->probes.items[index];
            probe->chain = probe->reach > 0 ? probe->chain : piece->chain;
            probe->reach = greater(probe->reach, piece->reach);
            if (step > 0) {
                add_link(search, (uint32_t)previous, (uint32_t)index);
                add_link(search, (uint32_t)index, (uint32_t)previous);
            }
            previous = index;
        }
    }
    return !search->run->failed;
}

/* Measures the way from one probe to all those within `limit` metres, by Dijkstra's algorithm. */
static void walk_from(Search *search, uint32_t start, double limit)
{
    queue_push(search->run, &search->queue, 0, start);
    while (search->queue.count) {
        QueueEntry entry = queue_pop(&search->queue);
        Probe *here = &search->probes.items[entry.item];

        if (here->walked_from == start + 1 || entry.priority > limit)
            continue;
        here->walked_from = start + 1;
        here->way = entry.priority;
        for (uint32_t i = here->first_link; i != NO_INDEX; i = search->links.items[i].next) {
            const Probe *next = &search->probes.items[search->links.items[i].to];
            if (next->walked_from != start + 1)
                queue_push(search->run, &search->queue, here->way + vec_distance(here->position, next->position),
                           search->links.items[i].to);
        }
    }
}

/* The wider probe of each pair looks for the narrower one, and finds at most one opening to each chain. */
static bool find_openings(Search *search, const MeshIndex *index)
{
    Probe *probes = search->probes.items;
    PointGrid grid = {0};
    Indices near = {0};

    for (size_t i = 0; i < search->probes.count; i++)
        grid.range = greater(grid.range, 2 * probes[i].reach);
    for (uint32_t i = 0; i < search->probes.count; i++)
        if (probes[i].reach > 0)
            point_grid_add(&grid, probes[i].position, i, search->run);
    for (uint32_t a = 0; a < search->probes.count && run_poll(search->run, 0); a++) {
        size_t first = search->openings.count;

        if (!point_grid_near(&grid, probes[a].position, &near, search->run))
            return false;
        walk_from(search, a, 2 * DETOUR * probes[a].reach);
        for (const uint32_t *b = near.items; b < near.items + near.count; b++) {
            double reaches = probes[a].reach + probes[*b].reach;
            bool skip = probes[*b].reach > probes[a].reach
                     || vec_distance(probes[a].position, probes[*b].position) > reaches
                     || (probes[*b].walked_from == a + 1 && probes[*b].way < DETOUR * reaches);

            for (size_t i = first; !skip && i < search->openings.count; i++)
                skip = probes[search->openings.items[i].probes[1]].chain == probes[*b].chain;
            if (!skip && isinf(mesh_index_cast(index, probes[a].position, probes[*b].position).distance)
                && array_push(search->run, &search->openings, (Opening){{a, *b}}))
                probes[a].open = probes[*b].open = true;
        }
    }
    return !search->run->failed;
}

/* Openings that follow each other along a passage make one place, and each place gets a warning for each pair of
 * chains. */
static void warn_of_openings(const Search *search, const Drawing *drawing, Emitter *warnings)
{
    const Probe *probes = search->probes.items;
    const Opening *openings = search->openings.items;
    const char *noun = drawing->rules.noun;
    uint32_t *places = sets_create(search->run, search->probes.count);
    CellTable warned = {0};
    size_t count = 0;

    for (uint32_t a = 0; places && a < search->probes.count; a++)
        for (uint32_t i = probes[a].first_link; probes[a].open && i != NO_INDEX; i = search->links.items[i].next)
            sets_join(places, a, search->links.items[i].to);
    for (size_t i = 0; places && i < search->openings.count; i++)
        sets_join(places, openings[i].probes[0], openings[i].probes[1]);
    for (size_t i = 0; places && i < search->openings.count; i++) {
        const Probe *a = &probes[openings[i].probes[0]], *b = &probes[openings[i].probes[1]];
        uint32_t first = drawing_chain_number(drawing, a->chain), second = drawing_chain_number(drawing, b->chain);
        Cell key = {(int32_t)lesser(first, second), (int32_t)greater(first, second),
                    (int32_t)sets_root(places, openings[i].probes[0])};
        uint32_t *slot = cell_table_put(&warned, key, search->run);

        if (!slot || *slot != NO_INDEX || (*slot = 0, ++count > MAX_LISTED))
            continue;
        if (first == second)
            emit_format(warnings, NULL,
                        "There is no wall between two parts of %s %u near (%.1f, %.1f, %.1f), where the drawing has no "
                        "junction.",
                        noun, first, XYZ(vec_mix(a->position, b->position, 0.5)));
        else
            emit_format(
                warnings, NULL,
                "There is no wall between %ss %d and %d near (%.1f, %.1f, %.1f), where the drawing has no junction.",
                noun, key.x, key.y, XYZ(vec_mix(a->position, b->position, 0.5)));
    }
    if (count > MAX_LISTED)
        emit_format(warnings, NULL, "A wall is missing in %zu more places.", count - MAX_LISTED);
}

bool drawing_warn(const Drawing *drawing, const CentreLines *lines, double radius, Run *run, World *world)
{
    Output text = output_to_memory(run);
    Emitter warnings = {.output = &text};
    Search search = {.run = run};

    if (!lines->pieces.count)
        return true;
    if (!place_probes(&search, lines) || !find_openings(&search, &world->index))
        return false;
    emit_members(&warnings, world->warnings);
    warn_of_repairs(drawing, &warnings);
    warn_of_spline(drawing, radius, &warnings, run);
    warn_of_openings(&search, drawing, &warnings);
    return text.size ? output_keep(&text, &world->warnings) : !run->failed;
}
