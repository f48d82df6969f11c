/* meshoptimizer collapses edges by Garland and Heckbert's quadrics ("Surface simplification using quadric error
 * metrics"). Its error is an average, and it may fold or pinch the surface, so here it only proposes. Each proposal is
 * judged against the original; the triangles at its faults are held still, and it proposes again. */
#include "engine/geometry/mesh/simplify_patch.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "engine/geometry/cell_table.h"
#include "engine/geometry/shapes/triangle.h"

#define FIRST_AIM 0.95   /* the share of the error that is asked of meshoptimizer */
#define NEXT_AIM 0.92    /* what is left of it after each fault */
#define LEAST_COSINE 0.3 /* between a new face and the original beneath it */
#define LEAST_WIDTH 1e-3 /* m: a narrower triangle could turn over when its corners are printed */

enum {
    MAX_PROPOSALS = 10
};

/* Triangles on the patch's own vertex numbers, with their bounds widened by the error. */
typedef struct Sheet {
    Triangle *triangles;
    Box *boxes;
    size_t count;
} Sheet;

/* meshoptimizer has no way to report a failed allocation: it would end the process. So while a patch is proposed, its
 * allocator hands out a block that the run has reserved. Anyone else who uses the library gets malloc. */
typedef struct Arena {
    char *bytes;
    size_t size, used;
} Arena;

static _Thread_local Arena arena;

static void *arena_take(size_t size)
{
    size += 16 - size % 16;
    if (size > arena.size - arena.used)
        return malloc(size);
    arena.used += size;
    return arena.bytes + arena.used - size;
}

static void arena_give_back(void *memory)
{
    if ((uintptr_t)memory - (uintptr_t)arena.bytes >= arena.size)
        free(memory);
}

static void install_arena(void)
{
    meshopt_setAllocator(arena_take, arena_give_back);
}

typedef struct Work {
    Arena reserve;
    Patch *patch;
    const PatchRules *rules;
    Indices vertices; /* the original's number for each of the patch's */
    Vec3f *positions;
    Sheet old, new;
    bool *held;         /* by old triangle */
    Indices watched;    /* the original's vertices that must stay near: the patch's own, then its wards */
    uint32_t *homes;    /* by watched vertex: its new triangle */
    CellTable verdicts; /* by a triangle's corners: whether it may be used. Most come up in proposal after proposal */

    /* The new triangles' corners, chained by vertex. */
    uint32_t *first_corners, *next_corners;
} Work;

static void get_corners(const Work *work, Triangle triangle, Vec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = vec_widen(work->positions[triangle.corners[i]]);
}

static void bound_sheet(const Work *work, Sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++) {
        Vec3 corners[3];

        get_corners(work, sheet->triangles[i], corners);
        Box box = triangle_box(corners);
        sheet->boxes[i] = box_around(box.min, box.max, work->rules->error);
    }
}

/* A triangle within the error of a point, looking from `first` on; or NO_INDEX. */
static uint32_t find_near(const Work *work, const Sheet *sheet, Vec3 point, size_t first)
{
    for (size_t step = 0, i = first; step < sheet->count; step++, i = i + 1 < sheet->count ? i + 1 : 0) {
        Vec3 corners[3];

        if (!box_holds(&sheet->boxes[i], point))
            continue;
        get_corners(work, sheet->triangles[i], corners);
        if (triangle_distance(corners, point) <= work->rules->error)
            return (uint32_t)i;
    }
    return NO_INDEX;
}

/* Keeps the free old triangle nearest to a fault out of the next proposal. */
static void hold_at(Work *work, Vec3 fault)
{
    double least = INFINITY;
    size_t nearest = 0;

    for (size_t i = 0; i < work->old.count; i++) {
        Vec3 corners[3];

        if (work->held[i] || vec_distance(box_clamp(work->old.boxes[i], fault), fault) >= least)
            continue;
        get_corners(work, work->old.triangles[i], corners);
        double distance = triangle_distance(corners, fault);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    work->held[nearest] = true;
}

static uint32_t *verdict_on(Work *work, Triangle triangle, Run *run)
{
    const uint32_t *corners = triangle.corners;

    return cells_put(&work->verdicts, (Cell){(int32_t)corners[0], (int32_t)corners[1], (int32_t)corners[2]}, run);
}

static bool renumber(Work *work, Run *run)
{
    CellTable numbers = {0};

    for (size_t i = 0; i < work->old.count; i++) {
        for (int corner = 0; corner < 3; corner++) {
            uint32_t vertex = work->patch->facets[i].triangle.corners[corner];
            uint32_t *number = cells_put(&numbers, (Cell){(int32_t)vertex, 0, 0}, run);

            if (!number || (*number == NO_INDEX && !array_push(run, &work->vertices, vertex)))
                return false;
            if (*number == NO_INDEX)
                *number = (uint32_t)work->vertices.count - 1;
            work->old.triangles[i].corners[corner] = *number;
        }

        uint32_t *verdict = verdict_on(work, work->old.triangles[i], run);
        if (!verdict)
            return false;
        *verdict = true;
    }
    run_free(run, numbers.slots);
    return true;
}

static bool prepare(Work *work, Run *run)
{
    size_t count = work->patch->count;

    work->old = (Sheet){run_alloc(run, count, sizeof(Triangle)), run_alloc(run, count, sizeof(Box)), count};
    work->new = (Sheet){run_alloc(run, count, sizeof(Triangle)), run_alloc(run, count, sizeof(Box)), 0};
    work->held = run_alloc(run, count, sizeof(bool));
    work->next_corners = run_alloc(run, count, 3 * sizeof(uint32_t));
    if (run->failed || !renumber(work, run))
        return false;

    for (size_t i = 0; i < work->vertices.count; i++)
        array_push(run, &work->watched, work->vertices.items[i]);
    for (size_t i = 0; i < count; i++)
        for (uint32_t ward = work->patch->facets[i].first_ward; ward != NO_INDEX; ward = work->rules->next_wards[ward])
            array_push(run, &work->watched, ward);
    work->homes = run_alloc(run, work->watched.count, sizeof(uint32_t));
    work->positions = run_alloc(run, work->vertices.count, sizeof(Vec3f));
    work->first_corners = run_alloc(run, work->vertices.count, sizeof(uint32_t));
    work->reserve.size = 16384 + 256 * (count + work->vertices.count);
    work->reserve.bytes = run_alloc_raw(run, work->reserve.size, 1);
    if (run->failed)
        return false;
    for (size_t i = 0; i < work->vertices.count; i++)
        work->positions[i] = work->rules->original->mesh->positions[work->vertices.items[i]];
    bound_sheet(work, &work->old);
    return true;
}

/* Held triangles are left out, which makes their corners part of the border. */
static void propose(Work *work, double aim)
{
    const float *positions = &work->positions->x;
    unsigned *indices = work->new.triangles->corners;
    size_t count = 0;

    for (size_t i = 0; i < work->old.count; i++)
        if (!work->held[i])
            work->new.triangles[count++] = work->old.triangles[i];
    aim /= meshopt_simplifyScale(positions, work->vertices.count, sizeof(Vec3f));
    arena = work->reserve;
    count = meshopt_simplify(indices, indices, 3 * count, positions, work->vertices.count, sizeof(Vec3f), 0, (float)aim,
                             meshopt_SimplifyLockBorder, NULL)
          / 3;
    arena = (Arena){0};
    for (size_t i = 0; i < work->old.count; i++)
        if (work->held[i])
            work->new.triangles[count++] = work->old.triangles[i];
    work->new.count = count;
    bound_sheet(work, &work->new);
}

static uint32_t vertex_after(const Sheet *sheet, uint32_t corner)
{
    return sheet->triangles[corner / 3].corners[(corner + 1) % 3];
}

/* Whether some of a vertex's triangles close a ring round it without the others. */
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

/* No two triangles may run along an edge the same way, no vertex may be pinched, and each removed vertex must have
 * taken two triangles with it, as Euler's formula demands. Chains the corners as it goes. */
static bool keeps_topology(Work *work)
{
    size_t removed = work->vertices.count;
    bool sound = true;

    memset(work->first_corners, 0xFF, work->vertices.count * sizeof(uint32_t));
    for (uint32_t corner = 0; corner < 3 * work->new.count; corner++) {
        uint32_t from = work->new.triangles[corner / 3].corners[corner % 3], to = vertex_after(&work->new, corner);

        for (uint32_t other = work->first_corners[from]; other != NO_INDEX; other = work->next_corners[other]) {
            if (vertex_after(&work->new, other) == to) {
                hold_at(work, vec_mix(vec_widen(work->positions[from]), vec_widen(work->positions[to]), 0.5));
                sound = false;
            }
        }
        removed -= work->first_corners[from] == NO_INDEX;
        work->next_corners[corner] = work->first_corners[from];
        work->first_corners[from] = corner;
    }
    for (uint32_t vertex = 0; vertex < work->vertices.count; vertex++) {
        if (is_pinched(work, vertex)) {
            hold_at(work, vec_widen(work->positions[vertex]));
            sound = false;
        }
    }
    return sound && work->old.count - work->new.count == 2 * removed;
}

static bool is_kept(const Work *work, size_t watched)
{
    return watched < work->vertices.count && work->first_corners[watched] != NO_INDEX;
}

static bool keeps_vertices_near(Work *work)
{
    uint32_t latest = 0;
    bool sound = true;

    for (size_t i = 0; i < work->watched.count; i++) {
        Vec3 point = vec_widen(work->rules->original->mesh->positions[work->watched.items[i]]);

        if (is_kept(work, i))
            continue;
        work->homes[i] = find_near(work, &work->new, point, latest);
        if (work->homes[i] == NO_INDEX) {
            hold_at(work, point);
            sound = false;
        } else {
            latest = work->homes[i];
        }
    }
    return sound;
}

typedef struct Probe {
    Vec3 point, normal;
    double reach, least_cosine;
} Probe;

static bool gives_no_support(void *context, const Vec3 corners[3])
{
    const Probe *probe = context;

    return vec_dot(vec_unit(triangle_normal(corners)), probe->normal) < probe->least_cosine
        || triangle_distance(corners, probe->point) > probe->reach;
}

static bool is_supported(const PatchRules *rules, Vec3 point, Vec3 normal, double least_cosine)
{
    Probe probe = {point, normal, rules->error, least_cosine};

    return !mesh_index_visit(rules->original, box_around(point, point, rules->error), gives_no_support, &probe);
}

/* A face must have the original near the middle of each side, and near its own middle, facing its way. */
static bool is_true(const PatchRules *rules, const Vec3 corners[3])
{
    Vec3 normal = vec_unit(triangle_normal(corners));

    for (int i = 0; i < 3; i++)
        if (!is_supported(rules, vec_mix(corners[i], corners[(i + 1) % 3], 0.5), normal, -1))
            return false;
    return triangle_width(corners) >= LEAST_WIDTH && is_supported(rules, triangle_centre(corners), normal, LEAST_COSINE)
        && (!rules->limits->allows || rules->limits->allows(rules->limits->context, corners));
}

static bool keeps_faces_true(Work *work, Run *run)
{
    bool sound = true;

    for (size_t i = 0; i < work->new.count; i++) {
        uint32_t *verdict = verdict_on(work, work->new.triangles[i], run);
        Vec3 corners[3];

        if (!verdict)
            return false;
        get_corners(work, work->new.triangles[i], corners);
        if (*verdict == NO_INDEX)
            *verdict = is_true(work->rules, corners);
        if (!*verdict) {
            hold_at(work, triangle_centre(corners));
            sound = false;
        }
    }
    return sound;
}

static void accept(const Work *work, Run *run)
{
    Patch *patch = work->patch;

    for (size_t i = 0; i < work->new.count; i++) {
        Facet facet = {.first_ward = NO_INDEX};

        for (int corner = 0; corner < 3; corner++)
            facet.triangle.corners[corner] = work->vertices.items[work->new.triangles[i].corners[corner]];
        array_push(run, &patch->simpler, facet);
    }
    for (size_t i = 0; i < work->watched.count; i++)
        if (!is_kept(work, i))
            array_push(run, &patch->wards, (Ward){work->watched.items[i], work->homes[i]});
}

bool patch_simplify(Patch *patch, const PatchRules *rules, Run *run)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    Work work = {.patch = patch, .rules = rules};
    double aim = FIRST_AIM * rules->error;

    pthread_once(&once, install_arena);
    if (!prepare(&work, run))
        return false;
    for (int i = 0; i < MAX_PROPOSALS; i++) {
        propose(&work, aim);
        if (work.new.count == work.old.count)
            break;

        /* All three run, so that one more proposal can mend all faults. */
        bool whole = keeps_topology(&work), near = keeps_vertices_near(&work), facing = keeps_faces_true(&work, run);
        if (whole && near && facing) {
            accept(&work, run);
            break;
        }
        aim *= NEXT_AIM;
    }

    void *scratch[] = {work.vertices.items, work.positions,      work.old.triangles, work.old.boxes, work.new.triangles,
                       work.new.boxes,      work.held,           work.watched.items, work.homes,     work.first_corners,
                       work.next_corners,   work.verdicts.slots, work.reserve.bytes};
    for (size_t i = 0; i < COUNT_OF(scratch); i++)
        run_free(run, scratch[i]);
    return !run->failed;
}
