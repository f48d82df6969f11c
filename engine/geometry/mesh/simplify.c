/* Collapse first, and check afterwards. A collapse makes only the cheap tests that need nothing but its own
 * neighbourhood. The tests that need a search are made once, on the triangles that remain. Where one fails, the
 * collapses that made the triangle are undone, and the triangles that come back are checked in turn. This must end,
 * because at worst the original comes back. */
#include "engine/geometry/mesh/simplify.h"

#include <string.h>

#include "engine/core/parallel.h"
#include "engine/geometry/mesh/cleanup.h"
#include "engine/geometry/shapes/triangle.h"

#define MIN_COSINE 0.3 /* of the angle between a new face and the original surface near it */

typedef struct Simplifier {
    const SimplifyLimits *limits;
    MeshIndex original;
    Collapses collapses;
    uint32_t *survivors; /* by vertex: the remaining vertex that it has become */
    bool *unchecked;     /* by vertex: the triangles round it have changed since the last check */

    /* The triangles that remain. They use the original's vertices. */
    Mesh coarse;
    MeshIndex index;
    uint32_t *sources;   /* by triangle: the original's triangle that it was */
    atomic_bool *faulty; /* by triangle */
} Simplifier;

static void list_remaining_triangles(Simplifier *simplifier)
{
    const Mesh *original = simplifier->original.mesh;
    Mesh *coarse = &simplifier->coarse;

    for (uint32_t i = 0; i < original->vertex_count; i++)
        simplifier->survivors[i] = collapses_follow(&simplifier->collapses, i);
    coarse->triangle_count = 0;
    for (uint32_t i = 0; i < original->triangle_count; i++) {
        uint32_t *corners = coarse->triangles[coarse->triangle_count].corners;

        for (int corner = 0; corner < 3; corner++)
            corners[corner] = simplifier->survivors[original->triangles[i].corners[corner]];
        simplifier->sources[coarse->triangle_count] = i;
        coarse->triangle_count += corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0];
    }
}

/* ---- The checks ---- */

typedef struct Probe {
    Vec3 point, normal;
    double reach, min_cosine;
} Probe;

/* Returns false, which ends the search, for a triangle that is near the probe and faces the same way. */
static bool is_no_match(void *context, const Vec3 corners[3])
{
    const Probe *probe = context;

    return vec_dot(vec_unit(triangle_normal(corners)), probe->normal) < probe->min_cosine
        || triangle_distance(corners, probe->point) > probe->reach;
}

static bool has_original_near(const Simplifier *simplifier, Vec3 point, Vec3 normal, double min_cosine)
{
    Probe probe = {point, normal, simplifier->limits->error.elsewhere, min_cosine};

    return !mesh_index_visit(&simplifier->original, box_around(point, point, probe.reach), is_no_match, &probe);
}

/* The original must be near the midpoint of each side, and near the centre with a similar normal. A side belongs to two
 * triangles, and only one of them tests it. */
static bool follows_original(const Simplifier *simplifier, const Triangle *triangle, const Vec3 corners[3])
{
    Vec3 normal = vec_unit(triangle_normal(corners));

    for (int i = 0, before = 2; i < 3; before = i++)
        if (triangle->corners[before] < triangle->corners[i]
            && !has_original_near(simplifier, vec_mix(corners[before], corners[i], 0.5), normal, -1))
            return false;
    return has_original_near(simplifier, triangle_centre(corners), normal, MIN_COSINE);
}

static bool is_unchecked(const Simplifier *simplifier, size_t triangle)
{
    const uint32_t *corners = simplifier->coarse.triangles[triangle].corners;

    return simplifier->unchecked[corners[0]] || simplifier->unchecked[corners[1]] || simplifier->unchecked[corners[2]];
}

typedef struct Check {
    Simplifier *simplifier;
    size_t triangle;
    const Vec3 *corners;
} Check;

static bool check_crossing(void *context, const Mesh *coarse, size_t other)
{
    const Check *check = context;
    Simplifier *simplifier = check->simplifier;

    /* If both triangles are being checked, the earlier one tests the pair. */
    if ((other > check->triangle || !is_unchecked(simplifier, other))
        && triangles_cross(check->corners, MESH_CORNERS(coarse, other)))
        simplifier->faulty[check->triangle] = simplifier->faulty[other] = true;
    return true;
}

static void check_triangles(void *context, size_t begin, size_t end)
{
    Simplifier *simplifier = context;
    const SimplifyLimits *limits = simplifier->limits;

    for (size_t i = begin; i < end; i++) {
        if (!is_unchecked(simplifier, i))
            continue;
        const Vec3 *corners = MESH_CORNERS(&simplifier->coarse, i);
        const Triangle *source = &simplifier->original.mesh->triangles[simplifier->sources[i]];

        mesh_index_visit_numbers(&simplifier->index, triangle_box(corners), check_crossing,
                                 &(Check){simplifier, i, corners});
        if (memcmp(source, &simplifier->coarse.triangles[i], sizeof *source) != 0
            && (!follows_original(simplifier, &simplifier->coarse.triangles[i], corners)
                || (limits->allows && !limits->allows(limits->context, corners))))
            simplifier->faulty[i] = true;
    }
}

/* Checks the triangles that have changed, and undoes collapses at each fault. Lists the vertices that come back. */
static bool check_and_undo(Simplifier *simplifier, Indices *restored, Run *run)
{
    const Mesh *original = simplifier->original.mesh;

    list_remaining_triangles(simplifier);
    simplifier->faulty = run_alloc(run, simplifier->coarse.triangle_count, sizeof *simplifier->faulty);
    if (!simplifier->faulty || !mesh_index_build(&simplifier->coarse, run, &simplifier->index)
        || !parallel_for(run, simplifier->coarse.triangle_count, 1024, check_triangles, simplifier))
        return false;

    restored->count = 0;
    for (size_t i = 0; i < simplifier->coarse.triangle_count; i++)
        for (int corner = 0; corner < 3 && simplifier->faulty[i]; corner++)
            collapses_undo(&simplifier->collapses, original->triangles[simplifier->sources[i]].corners[corner],
                           restored, run);
    memset(simplifier->unchecked, false, original->vertex_count);
    for (size_t i = 0; i < restored->count; i++)
        simplifier->unchecked[restored->items[i]] = true;
    mesh_index_free(&simplifier->index, run);
    run_free(run, simplifier->faulty);
    return !run->failed;
}

/* Gives the coarse mesh its own vertices, numbered in the order of their first use. `numbers` is scratch memory. */
static bool renumber(Mesh *coarse, uint32_t *numbers, Run *run)
{
    ARRAY(Vec3f) positions = {0};

    memset(numbers, 0xFF, coarse->vertex_count * sizeof *numbers);
    for (size_t i = 0; i < 3 * coarse->triangle_count; i++) {
        uint32_t *vertex = &coarse->triangles[i / 3].corners[i % 3];

        if (numbers[*vertex] == NO_INDEX) {
            numbers[*vertex] = (uint32_t)positions.count;
            array_push(run, &positions, coarse->positions[*vertex]);
        }
        *vertex = numbers[*vertex];
    }
    coarse->positions = positions.items;
    coarse->vertex_count = positions.count;
    return !run->failed && mesh_smooth_normals(coarse, run);
}

bool mesh_simplify(const Mesh *original, SimplifyLimits limits, Run *run, Mesh *result)
{
    Simplifier simplifier = {&limits, .coarse = {original->positions, .vertex_count = original->vertex_count}};
    Indices restored = {0};

    if (!run_stage(run, "simplifying", 0.5) || !collapses_find(original, limits.error, run, &simplifier.collapses))
        return false;

    simplifier.coarse.triangles = run_alloc_raw(run, original->triangle_count, sizeof(Triangle));
    simplifier.sources = run_alloc_raw(run, original->triangle_count, sizeof(uint32_t));
    simplifier.survivors = run_alloc_raw(run, original->vertex_count, sizeof(uint32_t));
    simplifier.unchecked = run_alloc_raw(run, original->vertex_count, sizeof(bool));
    if (!run_stage(run, "simplifying", 1) || !mesh_index_build(original, run, &simplifier.original))
        return false;
    memset(simplifier.unchecked, true, original->vertex_count);
    do {
        if (!check_and_undo(&simplifier, &restored, run))
            return false;
    } while (restored.count);

    *result = simplifier.coarse;
    bool done = renumber(result, simplifier.survivors, run);
    collapses_free(&simplifier.collapses, run);
    mesh_index_free(&simplifier.original, run);
    run_free(run, simplifier.sources);
    run_free(run, simplifier.survivors);
    run_free(run, simplifier.unchecked);
    run_free(run, restored.items);
    return done;
}
