/* Evans, Kirkpatrick and Townsend's "Right-triangulated irregular networks". A triangle is split at the midpoint of its
 * hypotenuse, and so is the neighbour that shares the hypotenuse, so no crack can open.
 *
 * The set of those midpoints is enough to define the mesh. A triangle is tested against every sample under it, not only
 * its midpoint, so the tolerance is a true bound. Splitting one triangle forces others to split, and their halves must
 * be tested too. So passes are repeated until one changes nothing.
 *
 * If the grid does not have 2^k + 1 samples along a side, it is placed in the corner of a larger grid that does.
 * Triangles that cross the edge of the real grid are always split. */
#include "engine/geometry/heightfield/meshing.h"
#include "engine/geometry/mesh/cleanup.h"

#include <assert.h>

typedef struct Sample {
    int32_t x, y;
} Sample;

/* Counter-clockwise, with the right angle at the apex. */
typedef struct RightTriangle {
    Sample from, to, apex;
} RightTriangle;

typedef struct Refinement {
    const Heightfield *field;
    HeightTolerance tolerance;
    Run *run;
    int32_t last, span; /* the last index of the real grid, and of the larger grid that contains it */
    Bitmap splits;      /* the samples that are vertices */
    Bitmap passed[2];   /* by midpoint, one bitmap for each side of the hypotenuse: the triangle is within tolerance */
    bool changed;
    size_t leaf_count;
    uint32_t *word_starts; /* the index of the first vertex in each word of `splits` */
    Mesh *mesh;
} Refinement;

static Sample midpoint(RightTriangle triangle)
{
    return (Sample){(triangle.from.x + triangle.to.x) / 2, (triangle.from.y + triangle.to.y) / 2};
}

static bool is_smallest(RightTriangle triangle)
{
    return (triangle.from.x + triangle.to.x) % 2 != 0;
}

static bool has(const Bitmap *bitmap, Sample sample)
{
    return bitmap_get(bitmap, (size_t)sample.x, (size_t)sample.y);
}

static int32_t min_of_three(int32_t a, int32_t b, int32_t c)
{
    return a < b ? (a < c ? a : c) : (b < c ? b : c);
}

static int32_t max_of_three(int32_t a, int32_t b, int32_t c)
{
    return -min_of_three(-a, -b, -c);
}

static bool lies_outside(const Refinement *refinement, RightTriangle triangle)
{
    return min_of_three(triangle.from.x, triangle.to.x, triangle.apex.x) >= refinement->last
        || min_of_three(triangle.from.y, triangle.to.y, triangle.apex.y) >= refinement->last;
}

/* Makes a sample a vertex. The apexes of the two triangles that it splits must then be vertices too. */
static void split_at(Refinement *refinement, Sample sample) /* NOLINT(misc-no-recursion) */
{
    if (sample.x < 0 || sample.y < 0 || sample.x > refinement->span || sample.y > refinement->span
        || has(&refinement->splits, sample))
        return;
    bitmap_set(&refinement->splits, (size_t)sample.x, (size_t)sample.y);
    refinement->changed = true;

    /* Find the two apexes. For the midpoint of a square's side, they are the centres of the two squares that share the
     * side. For the centre of a square, they are the two corners that are not on its diagonal. */
    int32_t step = (sample.x | sample.y) & -(sample.x | sample.y);
    Sample aside = {sample.x & step ? 0 : step, sample.y & step ? 0 : step};
    if (sample.x & sample.y & step)
        aside = (Sample){step, (sample.x ^ sample.y) & 2 * step ? step : -step};
    split_at(refinement, (Sample){sample.x + aside.x, sample.y + aside.y});
    split_at(refinement, (Sample){sample.x - aside.x, sample.y - aside.y});
}

static double height_at(const Heightfield *field, Sample sample)
{
    return field->heights[(size_t)sample.y * field->samples + (size_t)sample.x];
}

static bool is_within_tolerance(const Refinement *refinement, RightTriangle triangle)
{
    const Heightfield *field = refinement->field;
    Sample low = {min_of_three(triangle.from.x, triangle.to.x, triangle.apex.x),
                  min_of_three(triangle.from.y, triangle.to.y, triangle.apex.y)};
    Sample high = {max_of_three(triangle.from.x, triangle.to.x, triangle.apex.x),
                   max_of_three(triangle.from.y, triangle.to.y, triangle.apex.y)};

    if (high.x > refinement->last || high.y > refinement->last)
        return false;

    /* The two legs are perpendicular and equally long, so they can serve as coordinate axes. */
    Sample u = {triangle.from.x - triangle.apex.x, triangle.from.y - triangle.apex.y},
           v = {triangle.to.x - triangle.apex.x, triangle.to.y - triangle.apex.y};
    int32_t leg = u.x * u.x + u.y * u.y;
    double base = height_at(field, triangle.apex);
    double rise_u = (height_at(field, triangle.from) - base) / leg,
           rise_v = (height_at(field, triangle.to) - base) / leg;

    for (Sample at = low; at.y <= high.y; at.y++) {
        for (at.x = low.x; at.x <= high.x; at.x++) {
            int32_t a = (at.x - triangle.apex.x) * u.x + (at.y - triangle.apex.y) * u.y;
            int32_t b = (at.x - triangle.apex.x) * v.x + (at.y - triangle.apex.y) * v.y;
            double error = fabs(base + a * rise_u + b * rise_v - height_at(field, at));
            if (a >= 0 && b >= 0 && a + b <= leg && error > refinement->tolerance.strict
                && (error > refinement->tolerance.usual || has(refinement->tolerance.strict_samples, at)))
                return false;
        }
    }
    return true;
}

static void split_if_needed(Refinement *refinement, RightTriangle triangle)
{
    Sample middle = midpoint(triangle);
    Bitmap *passed =
        &refinement->passed[triangle.apex.y > middle.y || (triangle.apex.y == middle.y && triangle.apex.x > middle.x)];

    if (has(&refinement->splits, middle) || has(passed, middle))
        return;
    if (is_within_tolerance(refinement, triangle))
        bitmap_set(passed, (size_t)middle.x, (size_t)middle.y);
    else
        split_at(refinement, middle);
}

static uint32_t vertex_at(const Refinement *refinement, Sample sample)
{
    size_t word = (size_t)sample.y * refinement->splits.stride + (size_t)sample.x / 64;

    return refinement->word_starts[word]
         + (uint32_t)__builtin_popcountll(refinement->splits.words[word] & ((UINT64_C(1) << sample.x % 64) - 1));
}

/* Visits the leaves of a triangle's subdivision. Before the mesh's triangles are allocated, it splits the leaves where
 * needed and counts them. Afterwards, it writes them. */
static void descend(Refinement *refinement, RightTriangle triangle) /* NOLINT(misc-no-recursion) */
{
    Triangle *triangles = refinement->mesh->triangles;

    if (lies_outside(refinement, triangle) || refinement->run->failed)
        return;
    if (!is_smallest(triangle) && !triangles)
        split_if_needed(refinement, triangle);
    if (!is_smallest(triangle) && has(&refinement->splits, midpoint(triangle))) {
        descend(refinement, (RightTriangle){triangle.apex, triangle.from, midpoint(triangle)});
        descend(refinement, (RightTriangle){triangle.to, triangle.apex, midpoint(triangle)});
        return;
    }
    if (triangles)
        triangles[refinement->leaf_count] =
            (Triangle){{vertex_at(refinement, triangle.from), vertex_at(refinement, triangle.to),
                        vertex_at(refinement, triangle.apex)}};
    if (++refinement->leaf_count % 65536 == 0)
        run_poll(refinement->run, 0);
}

static void descend_from_top(Refinement *refinement)
{
    int32_t span = refinement->span;

    refinement->changed = false;
    refinement->leaf_count = 0;
    descend(refinement, (RightTriangle){{0, 0}, {span, span}, {0, span}});
    descend(refinement, (RightTriangle){{span, span}, {0, 0}, {span, 0}});
}

/* Adds the four corners. Also adds the lowest and the highest sample, so that the mesh has the same bounds as the
 * height field. */
static void add_initial_vertices(Refinement *refinement)
{
    const Heightfield *field = refinement->field;
    size_t lowest = 0, highest = 0, span = (size_t)refinement->span;

    for (size_t corner = 0; corner < 4; corner++)
        bitmap_set(&refinement->splits, corner % 2 * span, corner / 2 * span);
    for (size_t i = 0; i < (size_t)field->samples * field->samples; i++) {
        lowest = field->heights[i] < field->heights[lowest] ? i : lowest;
        highest = field->heights[i] > field->heights[highest] ? i : highest;
    }
    split_at(refinement, (Sample){(int32_t)(lowest % field->samples), (int32_t)(lowest / field->samples)});
    split_at(refinement, (Sample){(int32_t)(highest % field->samples), (int32_t)(highest / field->samples)});
}

static bool write_vertices(Refinement *refinement)
{
    const Heightfield *field = refinement->field;
    const Bitmap *splits = &refinement->splits;
    ARRAY(Vec3f) positions = {0};

    refinement->word_starts = run_alloc(refinement->run, splits->stride * field->samples, sizeof(uint32_t));
    for (size_t word = 0; refinement->word_starts && word < splits->stride * field->samples; word++) {
        refinement->word_starts[word] = (uint32_t)positions.count;
        for (uint64_t bits = splits->words[word]; bits; bits &= bits - 1) {
            size_t column = word % splits->stride * 64 + (size_t)__builtin_ctzll(bits);
            if (column < field->samples
                && !array_push(refinement->run, &positions,
                               vec_narrow(heightfield_point(field, column, word / splits->stride))))
                return false;
        }
    }
    refinement->mesh->positions = positions.items;
    refinement->mesh->vertex_count = positions.count;
    return !refinement->run->failed;
}

bool heightfield_mesh(const Heightfield *field, HeightTolerance tolerance, Run *run, Mesh *mesh)
{
    Refinement refinement = {field, tolerance, run, (int32_t)field->samples - 1, .span = 2, .mesh = mesh};

    *mesh = (Mesh){0};
    while (refinement.span < refinement.last)
        refinement.span *= 2;

    size_t side = (size_t)refinement.span + 1;
    if (!bitmap_create(side, side, run, &refinement.splits) || !bitmap_create(side, side, run, &refinement.passed[0])
        || !bitmap_create(side, side, run, &refinement.passed[1]))
        return false;

    /* Split triangles until all are within the tolerance. */
    add_initial_vertices(&refinement);
    do
        descend_from_top(&refinement);
    while (refinement.changed && refinement.leaf_count <= MAX_TRIANGLES && !run->failed);
    if (refinement.leaf_count > MAX_TRIANGLES)
        return run_fail(run, WW_INFEASIBLE, "/mesh_error",
                        "the mesh would pass the limit of %d million triangles; raise this value, or use the heightmap",
                        MAX_TRIANGLES / 1000000);

    /* Write the vertices, and then the triangles in one more pass. */
    if (run->failed || !write_vertices(&refinement))
        return false;
    mesh->triangle_count = refinement.leaf_count;
    mesh->triangles = run_alloc_raw(run, mesh->triangle_count, sizeof(Triangle));
    descend_from_top(&refinement);
    assert(run->failed || refinement.leaf_count == mesh->triangle_count);
    return !run->failed && mesh_smooth_normals(mesh, run);
}
