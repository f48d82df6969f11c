/* A grid cuts the surface into patches, and each patch is simplified with its border locked. Later passes use larger,
 * shifted cells, so that the earlier borders are simplified too. Working in patches makes the job parallel and lets it
 * be cancelled. It also bounds the memory of meshoptimizer, which never sees more than one patch.
 *
 * Every removed vertex stays attached to a triangle near it, and is checked again in each pass. So errors cannot add up
 * from pass to pass. */
#include "engine/geometry/mesh/simplify.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/geometry/cell_table.h"
#include "engine/geometry/mesh/cleanup.h"
#include "engine/geometry/mesh/simplify_patch.h"
#include "engine/geometry/shapes/triangle.h"

#define FLOOR_COSINE 0.8      /* a vertex is on a floor if its normal's z is at least this */
#define PATCH_TRIANGLES 400.0 /* the cell size is chosen to give a patch about this many triangles */

enum {
    PASSES = 3,      /* for each of `floor_error` and `error` */
    MAX_PATCH = 4096 /* triangles; the time for a patch grows with the square of its size */
};

typedef struct Surface {
    const Mesh *mesh;
    Facets facets;
    uint32_t *next_removed;
    PatchRules rules;
    ARRAY(Patch) patches; /* patch 0 holds the facets that this pass does not change */
    Run *run;
} Surface;

static void get_corners(const Surface *surface, const Facet *facet, Vec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = vec_widen(surface->mesh->positions[facet->triangle.corners[i]]);
}

/* Returns whether this pass must skip a facet. That is so if the pass's error is too large for floors, and one of the
 * facet's corners or removed vertices is on a floor. */
static bool needs_floor_error(const Surface *surface, const Facet *facet)
{
    const Vec3f *normals = surface->mesh->normals;
    bool floor = false;

    if (surface->rules.error <= surface->rules.limits->floor_error)
        return false;
    for (int i = 0; i < 3; i++)
        floor |= normals[facet->triangle.corners[i]].z >= FLOOR_COSINE;
    for (uint32_t removed = facet->first_removed; removed != NO_INDEX && !floor;
         removed = surface->next_removed[removed])
        floor = normals[removed].z >= FLOOR_COSINE;
    return floor;
}

static double choose_cell(const Surface *surface)
{
    double area = 0;

    for (size_t i = 0; i < surface->facets.count; i++) {
        Vec3 corners[3];

        get_corners(surface, &surface->facets.items[i], corners);
        area += vec_length(triangle_normal(corners)) / 2;
    }
    return sqrt(PATCH_TRIANGLES * area / (double)surface->facets.count);
}

/* Counts each patch's facets, and notes which patch each is in. */
static bool assign_patches(Surface *surface, double shift, uint32_t *facet_patches)
{
    double size = choose_cell(surface);
    CellTable cells = {0};
    Run *run = surface->run;

    surface->patches.count = 0;
    if (!array_push(run, &surface->patches, (Patch){0}))
        return false;
    for (size_t i = 0; i < surface->facets.count; i++) {
        Vec3 corners[3];

        facet_patches[i] = 0;
        if (!needs_floor_error(surface, &surface->facets.items[i])) {
            get_corners(surface, &surface->facets.items[i], corners);
            Vec3 centre = vec_step(triangle_centre(corners), (Vec3){size, size, size}, shift);
            uint32_t *patch = cell_table_put(&cells, cell_at(centre, size), run);
            if (!patch)
                return false;
            if (*patch == NO_INDEX || surface->patches.items[*patch].count == MAX_PATCH) {
                *patch = (uint32_t)surface->patches.count;
                if (!array_push(run, &surface->patches, (Patch){0}))
                    return false;
            }
            facet_patches[i] = *patch;
        }
        surface->patches.items[facet_patches[i]].count++;
    }
    run_free(run, cells.slots);
    return true;
}

/* Assigns the facets to patches, and sorts them by patch. `shift` moves the grid, in cells. */
static bool cut_patches(Surface *surface, double shift)
{
    Run *run = surface->run;
    uint32_t *facet_patches = run_alloc_raw(run, surface->facets.count, sizeof *facet_patches);
    Facet *sorted = run_alloc_raw(run, surface->facets.count, sizeof *sorted), *next = sorted;

    if (!facet_patches || !sorted || !assign_patches(surface, shift, facet_patches))
        return false;
    for (Patch *patch = surface->patches.items; patch < surface->patches.items + surface->patches.count; patch++) {
        patch->facets = next;
        next += patch->count;
        patch->count = 0;
    }
    for (size_t i = 0; i < surface->facets.count; i++) {
        Patch *patch = &surface->patches.items[facet_patches[i]];
        sorted[(size_t)(patch->facets - sorted) + patch->count++] = surface->facets.items[i];
    }
    run_free(run, facet_patches);
    run_free(run, surface->facets.items);
    surface->facets = (Facets){sorted, surface->facets.count, surface->facets.count};
    return true;
}

static void simplify_patches(void *context, size_t begin, size_t end)
{
    Surface *surface = context;

    for (size_t i = begin ? begin : 1; i < end; i++)
        patch_simplify(&surface->patches.items[i], &surface->rules, surface->run);
}

/* Two patches could each create an edge between the same two vertices of their shared border, which would make the
 * surface non-manifold. So each such edge has one owner. */
typedef struct Borders {
    bool *shared;     /* by vertex: it is in more than one patch */
    CellTable owners; /* the patch of each directed edge between shared vertices */
} Borders;

/* Returns false if one of the edges belongs to another patch. */
static bool claim_edges(Borders *borders, const Facet *facets, size_t count, uint32_t patch, Run *run)
{
    for (size_t i = 0; i < 3 * count; i++) {
        uint32_t from = facets[i / 3].triangle.corners[i % 3], to = facets[i / 3].triangle.corners[(i + 1) % 3];

        if (!borders->shared[from] || !borders->shared[to])
            continue;
        uint32_t *owner = cell_table_put(&borders->owners, (Cell){(int32_t)from, (int32_t)to, 0}, run);
        if (!owner || (*owner != NO_INDEX && *owner != patch))
            return false;
        *owner = patch;
    }
    return true;
}

static bool find_borders(const Surface *surface, Borders *borders)
{
    const Patch *patches = surface->patches.items;
    Run *run = surface->run;
    uint32_t *latest = run_alloc(run, surface->mesh->vertex_count, sizeof *latest); /* patch numbers plus one */

    *borders = (Borders){.shared = run_alloc(run, surface->mesh->vertex_count, sizeof(bool))};
    if (!latest || !borders->shared)
        return false;
    for (uint32_t patch = 0; patch < surface->patches.count; patch++) {
        for (size_t i = 0; i < 3 * patches[patch].count; i++) {
            uint32_t vertex = patches[patch].facets[i / 3].triangle.corners[i % 3];
            borders->shared[vertex] |= latest[vertex] && latest[vertex] != patch + 1;
            latest[vertex] = patch + 1;
        }
    }
    run_free(run, latest);
    for (uint32_t patch = 0; patch < surface->patches.count; patch++)
        claim_edges(borders, patches[patch].facets, patches[patch].count, patch, run);
    return !run->failed;
}

/* Replaces each patch's facets with its simplified ones, unless those need an edge that another patch owns. This works
 * in place, because no patch grows. */
static bool join_patches(Surface *surface)
{
    Run *run = surface->run;
    Borders borders;

    if (!find_borders(surface, &borders))
        return false;
    surface->facets.count = 0;
    for (uint32_t i = 0; i < surface->patches.count; i++) {
        Patch *patch = &surface->patches.items[i];

        assert(patch->simplified.count <= patch->count);
        if (patch->simplified.count
            && claim_edges(&borders, patch->simplified.items, patch->simplified.count, i, run)) {
            for (const RemovedVertex *removed = patch->removed.items;
                 removed < patch->removed.items + patch->removed.count; removed++) {
                surface->next_removed[removed->vertex] = patch->simplified.items[removed->facet].first_removed;
                patch->simplified.items[removed->facet].first_removed = removed->vertex;
            }
            patch->facets = patch->simplified.items;
            patch->count = patch->simplified.count;
        }
        for (size_t j = 0; j < patch->count; j++)
            surface->facets.items[surface->facets.count++] = patch->facets[j];
        run_free(run, patch->simplified.items);
        run_free(run, patch->removed.items);
    }
    run_free(run, borders.shared);
    run_free(run, borders.owners.slots);
    return !run->failed;
}

/* Builds the result, with the remaining vertices numbered in the order of their first use. Overwrites
 * `next_removed`. */
static bool collect(const Surface *surface, Mesh *result)
{
    uint32_t *numbers = surface->next_removed;
    ARRAY(Vec3f) positions = {0};
    Run *run = surface->run;

    *result = (Mesh){.triangles = run_alloc_raw(run, surface->facets.count, sizeof(Triangle)),
                     .triangle_count = surface->facets.count};
    for (size_t i = 0; i < surface->mesh->vertex_count; i++)
        numbers[i] = NO_INDEX;
    for (size_t i = 0; i < 3 * surface->facets.count && result->triangles; i++) {
        uint32_t vertex = surface->facets.items[i / 3].triangle.corners[i % 3];

        if (numbers[vertex] == NO_INDEX) {
            numbers[vertex] = (uint32_t)positions.count;
            array_push(run, &positions, surface->mesh->positions[vertex]);
        }
        result->triangles[i / 3].corners[i % 3] = numbers[vertex];
    }
    result->positions = positions.items;
    result->vertex_count = positions.count;
    return !run->failed && mesh_smooth_normals(result, run);
}

bool mesh_simplify(const Mesh *original, SimplifyLimits limits, Run *run, Mesh *result)
{
    MeshIndex index;
    Surface surface = {original, .next_removed = run_alloc_raw(run, original->vertex_count, sizeof(uint32_t)),
                       .run = run};
    int passes = limits.floor_error < limits.error ? 2 * PASSES : PASSES;

    if (!surface.next_removed || !mesh_index_build(original, run, &index)
        || !array_reserve(run, &surface.facets, original->triangle_count))
        return false;
    for (size_t i = 0; i < original->triangle_count; i++)
        surface.facets.items[surface.facets.count++] = (Facet){original->triangles[i], NO_INDEX};

    /* Simplify everything to the floor's error first, and then all but the floors to the larger error. */
    for (int pass = 0; pass < passes; pass++) {
        surface.rules =
            (PatchRules){&index, &limits, surface.next_removed, pass < PASSES ? limits.floor_error : limits.error};
        if (!run_stage(run, "simplifying", (pass + 1.0) / passes) || !cut_patches(&surface, 0.37 * (pass + 1))
            || !parallel_for(run, surface.patches.count, 1, simplify_patches, &surface) || !join_patches(&surface))
            return false;
    }
    mesh_index_free(&index, run);

    bool collected = collect(&surface, result);
    run_free(run, surface.facets.items);
    run_free(run, surface.next_removed);
    run_free(run, surface.patches.items);
    return collected;
}
