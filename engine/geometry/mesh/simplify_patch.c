/* meshoptimizer collapses edges by Garland and Heckbert's quadrics ("Surface simplification using quadric error
 * metrics"). Its error is only an average, and it may fold or pinch the surface, so its result is treated as a
 * proposal. Each proposal is checked against the original mesh. Where a check fails, the nearest triangle is locked,
 * and meshoptimizer runs again. */
#include "engine/geometry/mesh/simplify_patch.h"

#include <assert.h>
#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "engine/geometry/cell_table.h"
#include "engine/geometry/shapes/triangle.h"

#define FIRST_ERROR_SHARE 0.95 /* the fraction of the allowed error that meshoptimizer first aims for */
#define ERROR_BACKOFF 0.92     /* multiplies that target after each rejected proposal */
#define MIN_COSINE 0.3         /* of the angle between a new face and the original surface near it */
#define MIN_WIDTH 1e-3         /* m: a narrower triangle could flip when its corners are rounded for a text file */

enum {
    MAX_PROPOSALS = 10
};

/* Triangles that use the patch's local vertex indices, and their bounding boxes, widened by the allowed error. */
typedef struct TriangleList {
    Triangle *triangles;
    Box *boxes;
    size_t count;
} TriangleList;

/* meshoptimizer cannot report a failed allocation: it would end the process. So while it works on a patch, it allocates
 * from a block that the run has reserved. Any other use of the library, or a request that does not fit, gets malloc. */
typedef struct Arena {
    char *bytes;
    size_t size, used;
} Arena;

static _Thread_local Arena arena;

static void *arena_alloc(size_t size)
{
    size += 16 - size % 16;
    if (size > arena.size - arena.used)
        return malloc(size);
    arena.used += size;
    return arena.bytes + arena.used - size;
}

static void arena_free(void *memory)
{
    if ((uintptr_t)memory - (uintptr_t)arena.bytes >= arena.size)
        free(memory);
}

static void install_arena(void)
{
    meshopt_setAllocator(arena_alloc, arena_free);
}

typedef struct Work {
    Arena reserve;
    Patch *patch;
    const PatchRules *rules;
    Indices vertices; /* maps a local vertex index to the index in the original mesh */
    Vec3f *positions;
    TriangleList old, new;
    bool *locked;    /* by old triangle */
    Indices tracked; /* original vertices that must stay near the surface: the patch's, then those removed earlier */
    uint32_t *near_triangles; /* by tracked vertex: a new triangle that is near it */
    CellTable
        validity_cache; /* by a triangle's corners: whether it is valid; most triangles recur in later proposals */

    /* For each vertex, a linked list of the new triangles' corners at that vertex. */
    uint32_t *first_corners, *next_corners;
} Work;

static void get_corners(const Work *work, Triangle triangle, Vec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = vec_widen(work->positions[triangle.corners[i]]);
}

static void compute_boxes(const Work *work, TriangleList *list)
{
    for (size_t i = 0; i < list->count; i++) {
        Vec3 corners[3];

        get_corners(work, list->triangles[i], corners);
        Box box = triangle_box(corners);
        list->boxes[i] = box_around(box.min, box.max, work->rules->error);
    }
}

/* Returns a triangle within the allowed error of a point, or NO_INDEX. The search starts at `first` and wraps round. */
static uint32_t find_near(const Work *work, const TriangleList *list, Vec3 point, size_t first)
{
    for (size_t step = 0, i = first; step < list->count; step++, i = i + 1 < list->count ? i + 1 : 0) {
        Vec3 corners[3];

        if (!box_holds(&list->boxes[i], point))
            continue;
        get_corners(work, list->triangles[i], corners);
        if (triangle_distance(corners, point) <= work->rules->error)
            return (uint32_t)i;
    }
    return NO_INDEX;
}

/* Locks the unlocked old triangle that is nearest to a fault, so that later proposals keep it unchanged. */
static void lock_nearest_triangle(Work *work, Vec3 fault)
{
    double least = INFINITY;
    size_t nearest = 0;

    for (size_t i = 0; i < work->old.count; i++) {
        Vec3 corners[3];

        if (work->locked[i] || vec_distance(box_clamp(work->old.boxes[i], fault), fault) >= least)
            continue;
        get_corners(work, work->old.triangles[i], corners);
        double distance = triangle_distance(corners, fault);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    work->locked[nearest] = true;
}

static uint32_t *cached_validity(Work *work, Triangle triangle, Run *run)
{
    const uint32_t *corners = triangle.corners;

    return cell_table_put(&work->validity_cache, (Cell){(int32_t)corners[0], (int32_t)corners[1], (int32_t)corners[2]},
                          run);
}

/* Gives the patch's vertices local indices, and records its old triangles as valid. */
static bool renumber(Work *work, Run *run)
{
    CellTable numbers = {0};

    for (size_t i = 0; i < work->old.count; i++) {
        for (int corner = 0; corner < 3; corner++) {
            uint32_t vertex = work->patch->facets[i].triangle.corners[corner];
            uint32_t *number = cell_table_put(&numbers, (Cell){(int32_t)vertex, 0, 0}, run);

            if (!number || (*number == NO_INDEX && !array_push(run, &work->vertices, vertex)))
                return false;
            if (*number == NO_INDEX)
                *number = (uint32_t)work->vertices.count - 1;
            work->old.triangles[i].corners[corner] = *number;
        }

        uint32_t *validity = cached_validity(work, work->old.triangles[i], run);
        if (!validity)
            return false;
        *validity = true;
    }
    run_free(run, numbers.slots);
    return true;
}

static bool prepare(Work *work, Run *run)
{
    size_t count = work->patch->count;

    work->old = (TriangleList){run_alloc(run, count, sizeof(Triangle)), run_alloc(run, count, sizeof(Box)), count};
    work->new = (TriangleList){run_alloc(run, count, sizeof(Triangle)), run_alloc(run, count, sizeof(Box)), 0};
    work->locked = run_alloc(run, count, sizeof(bool));
    work->next_corners = run_alloc(run, count, 3 * sizeof(uint32_t));
    if (run->failed || !renumber(work, run))
        return false;

    for (size_t i = 0; i < work->vertices.count; i++)
        array_push(run, &work->tracked, work->vertices.items[i]);
    for (size_t i = 0; i < count; i++)
        for (uint32_t vertex = work->patch->facets[i].first_removed; vertex != NO_INDEX;
             vertex = work->rules->next_removed[vertex])
            array_push(run, &work->tracked, vertex);
    work->near_triangles = run_alloc(run, work->tracked.count, sizeof(uint32_t));
    work->positions = run_alloc(run, work->vertices.count, sizeof(Vec3f));
    work->first_corners = run_alloc(run, work->vertices.count, sizeof(uint32_t));
    work->reserve.size = 16384 + 256 * (count + work->vertices.count);
    work->reserve.bytes = run_alloc_raw(run, work->reserve.size, 1);
    if (run->failed)
        return false;
    for (size_t i = 0; i < work->vertices.count; i++)
        work->positions[i] = work->rules->original->mesh->positions[work->vertices.items[i]];
    compute_boxes(work, &work->old);
    return true;
}

/* Runs meshoptimizer. The locked triangles are not passed to it, so their corners become part of the border, which it
 * does not change. */
static void propose(Work *work, double target_error)
{
    const float *positions = &work->positions->x;
    unsigned *indices = work->new.triangles->corners;
    size_t count = 0;

    for (size_t i = 0; i < work->old.count; i++)
        if (!work->locked[i])
            work->new.triangles[count++] = work->old.triangles[i];
    target_error /= meshopt_simplifyScale(positions, work->vertices.count, sizeof(Vec3f));
    arena = work->reserve;
    count = meshopt_simplify(indices, indices, 3 * count, positions, work->vertices.count, sizeof(Vec3f), 0,
                             (float)target_error, meshopt_SimplifyLockBorder, NULL)
          / 3;
    arena = (Arena){0};
    for (size_t i = 0; i < work->old.count; i++)
        if (work->locked[i])
            work->new.triangles[count++] = work->old.triangles[i];
    work->new.count = count;
    compute_boxes(work, &work->new);
}

static uint32_t vertex_after(const TriangleList *list, uint32_t corner)
{
    return list->triangles[corner / 3].corners[(corner + 1) % 3];
}

/* Returns whether a vertex is pinched: some of its triangles, but not all, form a closed fan round it. */
static bool is_pinched(const Work *work, uint32_t vertex)
{
    uint32_t first = work->first_corners[vertex], degree = 0, steps = 0;

    for (uint32_t corner = first; corner != NO_INDEX; corner = work->next_corners[corner])
        degree++;
    for (uint32_t corner = first; corner != NO_INDEX && ++steps < degree;) {
        uint32_t wanted = work->new.triangles[corner / 3].corners[(corner + 2) % 3];

        for (corner = first; corner != NO_INDEX && vertex_after(&work->new, corner) != wanted;)
            corner = work->next_corners[corner];
        if (corner == first)
            return true;
    }
    return false;
}

/* Checks that no directed edge is used twice, that no vertex is pinched, and that two triangles were removed for each
 * removed vertex, as Euler's formula requires. Also builds the lists of corners, which is_kept needs. */
static bool keeps_topology(Work *work)
{
    size_t removed = work->vertices.count;
    bool valid = true;

    memset(work->first_corners, 0xFF, work->vertices.count * sizeof(uint32_t));
    for (uint32_t corner = 0; corner < 3 * work->new.count; corner++) {
        uint32_t from = work->new.triangles[corner / 3].corners[corner % 3], to = vertex_after(&work->new, corner);

        for (uint32_t other = work->first_corners[from]; other != NO_INDEX; other = work->next_corners[other]) {
            if (vertex_after(&work->new, other) == to) {
                lock_nearest_triangle(work,
                                      vec_mix(vec_widen(work->positions[from]), vec_widen(work->positions[to]), 0.5));
                valid = false;
            }
        }
        removed -= work->first_corners[from] == NO_INDEX;
        work->next_corners[corner] = work->first_corners[from];
        work->first_corners[from] = corner;
    }
    for (uint32_t vertex = 0; vertex < work->vertices.count; vertex++) {
        if (is_pinched(work, vertex)) {
            lock_nearest_triangle(work, vec_widen(work->positions[vertex]));
            valid = false;
        }
    }
    return valid && work->old.count - work->new.count == 2 * removed;
}

static bool is_kept(const Work *work, size_t tracked)
{
    return tracked < work->vertices.count && work->first_corners[tracked] != NO_INDEX;
}

/* Checks that every removed vertex is within the allowed error of a new triangle, and records that triangle. */
static bool keeps_vertices_near(Work *work)
{
    uint32_t latest = 0;
    bool valid = true;

    for (size_t i = 0; i < work->tracked.count; i++) {
        Vec3 point = vec_widen(work->rules->original->mesh->positions[work->tracked.items[i]]);

        if (is_kept(work, i))
            continue;
        work->near_triangles[i] = find_near(work, &work->new, point, latest);
        if (work->near_triangles[i] == NO_INDEX) {
            lock_nearest_triangle(work, point);
            valid = false;
        } else {
            latest = work->near_triangles[i];
        }
    }
    return valid;
}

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

static bool has_original_near(const PatchRules *rules, Vec3 point, Vec3 normal, double min_cosine)
{
    Probe probe = {point, normal, rules->error, min_cosine};

    return !mesh_index_visit(rules->original, box_around(point, point, rules->error), is_no_match, &probe);
}

/* A face is valid if the original surface is near the midpoint of each side, and is near the centre with a similar
 * normal. The face must also be wide enough, and allowed by the caller. */
static bool is_valid_face(const PatchRules *rules, const Vec3 corners[3])
{
    Vec3 normal = vec_unit(triangle_normal(corners));

    for (int i = 0; i < 3; i++)
        if (!has_original_near(rules, vec_mix(corners[i], corners[(i + 1) % 3], 0.5), normal, -1))
            return false;
    return triangle_width(corners) >= MIN_WIDTH
        && has_original_near(rules, triangle_centre(corners), normal, MIN_COSINE)
        && (!rules->limits->allows || rules->limits->allows(rules->limits->context, corners));
}

static bool keeps_faces_valid(Work *work, Run *run)
{
    bool valid = true;

    for (size_t i = 0; i < work->new.count; i++) {
        uint32_t *validity = cached_validity(work, work->new.triangles[i], run);
        Vec3 corners[3];

        if (!validity)
            return false;
        get_corners(work, work->new.triangles[i], corners);
        if (*validity == NO_INDEX)
            *validity = is_valid_face(work->rules, corners);
        if (!*validity) {
            lock_nearest_triangle(work, triangle_centre(corners));
            valid = false;
        }
    }
    return valid;
}

static void accept(const Work *work, Run *run)
{
    Patch *patch = work->patch;

    for (size_t i = 0; i < work->new.count; i++) {
        Facet facet = {.first_removed = NO_INDEX};

        for (int corner = 0; corner < 3; corner++)
            facet.triangle.corners[corner] = work->vertices.items[work->new.triangles[i].corners[corner]];
        array_push(run, &patch->simplified, facet);
    }
    for (size_t i = 0; i < work->tracked.count; i++)
        if (!is_kept(work, i))
            array_push(run, &patch->removed, (RemovedVertex){work->tracked.items[i], work->near_triangles[i]});
}

bool patch_simplify(Patch *patch, const PatchRules *rules, Run *run)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    Work work = {.patch = patch, .rules = rules};
    double target_error = FIRST_ERROR_SHARE * rules->error;

    assert(patch->count > 0);
    pthread_once(&once, install_arena);
    if (!prepare(&work, run))
        return false;
    for (int i = 0; i < MAX_PROPOSALS; i++) {
        propose(&work, target_error);
        if (work.new.count == work.old.count)
            break;

        /* Run all three checks even if one fails, so that the next proposal can repair all faults at once. */
        bool topology_ok = keeps_topology(&work), vertices_ok = keeps_vertices_near(&work),
             faces_ok = keeps_faces_valid(&work, run);
        if (topology_ok && vertices_ok && faces_ok) {
            accept(&work, run);
            break;
        }
        target_error *= ERROR_BACKOFF;
    }

    void *scratch[] = {work.vertices.items, work.positions,     work.old.triangles, work.old.boxes,
                       work.new.triangles,  work.new.boxes,     work.locked,        work.tracked.items,
                       work.near_triangles, work.first_corners, work.next_corners,  work.validity_cache.slots,
                       work.reserve.bytes};
    for (size_t i = 0; i < COUNT_OF(scratch); i++)
        run_free(run, scratch[i]);
    return !run->failed;
}
