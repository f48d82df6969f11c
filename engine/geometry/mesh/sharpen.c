/* After Attene, Falcidieno, Rossignac and Spagnuolo, "Edge-Sharpener: recovering sharp features in triangulations of
 * non-adaptively re-meshed surfaces". The smooth vertices on the two sides of a bevel give two planes, which meet in
 * the crease. The paper splits the bevel's triangles there. Here each vertex of the bevel moves onto the nearer plane
 * and then toward the crease, which makes the bevel very narrow and adds no triangles. */
#include "engine/geometry/mesh/sharpen.h"

#include <string.h>

#include "engine/geometry/mesh/index.h"
#include "engine/geometry/shapes/triangle.h"

#define SMOOTH_COSINE 0.98 /* of the angles between a smooth vertex's normal and those of its neighbours */
#define CREASE_COSINE 0.6  /* of the least angle between two planes that make a crease */
#define SUSPECT_COSINE 0.7 /* of the least turn at which a triangle is tested for crossing others */
#define MAX_LIFT 0.6       /* cells: a vertex farther from both planes belongs to something else, such as a rock */
#define PULL 1.4           /* cells: vertices nearer than this to the crease move toward it */

enum {
    ROUNDS = 3, /* how many edges the planes spread across */
    GENTLE_UNDOS = 8,
};

/* The nearest smooth vertex on each side of a bevel, or NO_INDEX. */
typedef struct Sides {
    uint32_t vertices[2];
} Sides;

typedef struct Sharpener {
    Mesh *mesh;
    Mesh before; /* only its positions */
    double cell;
    bool *chosen; /* for each vertex: first if it is bevelled, then if it moved, and last if it moved back */
    Sides *sides; /* for each vertex */
    ARRAY(Triangle) triangles; /* those with a chosen vertex */
} Sharpener;

static float dot(Vec3f a, Vec3f b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double normal_cosine(const Mesh *mesh, uint32_t a, uint32_t b)
{
    return dot(mesh->normals[a], mesh->normals[b]);
}

static float squared_gap(const Mesh *mesh, uint32_t a, uint32_t b)
{
    Vec3f from = mesh->positions[a], to = mesh->positions[b], gap = {to.x - from.x, to.y - from.y, to.z - from.z};

    return dot(gap, gap);
}

static bool list_triangles(Sharpener *sharpener, Run *run)
{
    const Mesh *mesh = sharpener->mesh;
    const bool *chosen = sharpener->chosen;

    sharpener->triangles.count = 0;
    for (const Triangle *triangle = mesh->triangles; triangle < mesh->triangles + mesh->triangle_count; triangle++)
        if (chosen[triangle->corners[0]] || chosen[triangle->corners[1]] || chosen[triangle->corners[2]])
            array_push(run, &sharpener->triangles, *triangle);
    return run_poll(run, 0);
}

static bool find_bevels(Sharpener *sharpener, Run *run)
{
    const Mesh *mesh = sharpener->mesh;
    bool *chosen = sharpener->chosen;

    for (const Triangle *triangle = mesh->triangles; triangle < mesh->triangles + mesh->triangle_count; triangle++)
        for (int i = 0; i < 3; i++)
            if (normal_cosine(mesh, triangle->corners[i], triangle->corners[(i + 1) % 3]) < SMOOTH_COSINE)
                chosen[triangle->corners[i]] = true;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        sharpener->sides[i] = (Sides){{chosen[i] ? NO_INDEX : i, NO_INDEX}};
    return list_triangles(sharpener, run);
}

/* Offers a smooth vertex to a bevelled one. It takes the side that faces the same way, if it is nearer, or a free one.
 */
static void offer(const Sharpener *sharpener, uint32_t vertex, uint32_t smooth)
{
    const Mesh *mesh = sharpener->mesh;
    uint32_t *sides = sharpener->sides[vertex].vertices;

    if (smooth == NO_INDEX || smooth == sides[0] || smooth == sides[1])
        return;

    float gap = squared_gap(mesh, vertex, smooth);
    for (uint32_t *side = sides; side < sides + 2 && gap <= square((ROUNDS + 1) * sharpener->cell); side++) {
        if (*side == NO_INDEX || normal_cosine(mesh, *side, smooth) > CREASE_COSINE) {
            *side = *side == NO_INDEX || gap < squared_gap(mesh, vertex, *side) ? smooth : *side;
            return;
        }
    }
}

static void spread_sides(const Sharpener *sharpener)
{
    for (size_t i = 0; i < 3 * sharpener->triangles.count; i++) {
        const uint32_t *corners = sharpener->triangles.items[i / 3].corners;
        uint32_t vertex = corners[i % 3];

        for (int side = 0; side < 2 && sharpener->chosen[vertex]; side++)
            offer(sharpener, vertex, sharpener->sides[corners[(i + 1) % 3]].vertices[side]);
    }
}

/* Returns whether the vertex moved. Smooth vertices never do, so the order of the calls does not matter. */
static bool move_vertex(const Sharpener *sharpener, uint32_t vertex)
{
    const Mesh *mesh = sharpener->mesh;
    const uint32_t *sides = sharpener->sides[vertex].vertices;
    Vec3 point = vec_widen(mesh->positions[vertex]), normals[2];
    double heights[2], cosine = normal_cosine(mesh, sides[0], sides[1]);

    for (int i = 0; i < 2; i++) {
        normals[i] = vec_widen(mesh->normals[sides[i]]);
        heights[i] = vec_dot(vec_sub(point, vec_widen(mesh->positions[sides[i]])), normals[i]);
    }

    /* A vertex that faces the plane is on the far side of a thin gap, which moving it would close. */
    int own = fabs(heights[1]) < fabs(heights[0]);
    if (fabs(cosine) > CREASE_COSINE || fabs(heights[own]) > MAX_LIFT * sharpener->cell
        || normal_cosine(mesh, vertex, sides[own]) < 0)
        return false;

    /* `away` lies in the vertex's own plane, and `distance` is measured along it from the crease. */
    Vec3 away = vec_unit(vec_step(normals[!own], normals[own], -cosine));
    double distance = (heights[!own] - cosine * heights[own]) / vec_dot(away, normals[!own]);
    double kept = clamp(square(distance / (PULL * sharpener->cell)), 0.15, 1);
    mesh->positions[vertex] =
        vec_narrow(vec_step(vec_step(point, normals[own], -heights[own]), away, (kept - 1) * distance));
    mesh->normals[vertex] = mesh->normals[sides[own]];
    return true;
}

static void move_back(const Sharpener *sharpener, const Triangle *triangle, double share)
{
    for (const uint32_t *corner = triangle->corners; corner < triangle->corners + 3; corner++) {
        Vec3f *position = &sharpener->mesh->positions[*corner];

        *position =
            vec_narrow(vec_mix(vec_widen(sharpener->before.positions[*corner]), vec_widen(*position), 1 - share));
        sharpener->chosen[*corner] = true;
    }
}

/* Moves the corners of each triangle that turned over, or shrank to almost nothing, a `share` of the way back. Returns
 * whether there were any. */
static bool undo_folds(const Sharpener *sharpener, double share)
{
    bool any = false;

    for (const Triangle *triangle = sharpener->triangles.items;
         triangle < sharpener->triangles.items + sharpener->triangles.count; triangle++) {
        Vec3 was = mesh_triangle_normal(&sharpener->before, triangle),
             now = mesh_triangle_normal(sharpener->mesh, triangle);

        if (vec_dot(was, now) >= 0.01 * vec_dot(was, was))
            continue;
        any = true;
        move_back(sharpener, triangle, share);
    }
    return any;
}

typedef struct Crossing {
    const Sharpener *sharpener;
    const Triangle *triangle;
    bool found;
} Crossing;

static void get_corners(const Mesh *mesh, const Triangle *triangle, Vec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = vec_widen(mesh->positions[triangle->corners[i]]);
}

static bool cross_in(const Mesh *mesh, const Triangle *a, const Triangle *b)
{
    Vec3 first[3], second[3];

    get_corners(mesh, a, first);
    get_corners(mesh, b, second);
    return triangles_cross(first, second);
}

static bool undo_if_crossing(void *context, const Mesh *mesh, size_t number)
{
    Crossing *crossing = context;
    const Triangle *other = &mesh->triangles[number];

    if (cross_in(mesh, crossing->triangle, other)
        && !cross_in(&crossing->sharpener->before, crossing->triangle, other)) {
        move_back(crossing->sharpener, crossing->triangle, 1);
        move_back(crossing->sharpener, other, 1);
        crossing->found = true;
    }
    return true;
}

/* Whether a triangle has turned far, or faces away from one of its corners. */
static bool is_suspect(const Sharpener *sharpener, const Triangle *triangle)
{
    Vec3 was = mesh_triangle_normal(&sharpener->before, triangle),
         now = mesh_triangle_normal(sharpener->mesh, triangle);
    bool suspect = square(vec_dot(was, now)) < square(SUSPECT_COSINE) * vec_dot(was, was) * vec_dot(now, now);

    for (int i = 0; i < 3; i++)
        suspect |= vec_dot(vec_widen(sharpener->mesh->normals[triangle->corners[i]]), now) < 0;
    return suspect;
}

/* Moves back the corners of triangles that have come to cross others, and returns whether there were any. Testing all
 * the triangles would take far longer than the rest, so it can start from the suspect ones alone. */
static bool undo_crossings(const Sharpener *sharpener, bool only_suspects, Run *run)
{
    Crossing crossing = {.sharpener = sharpener};
    MeshIndex index;

    if (!mesh_index_build(sharpener->mesh, run, &index))
        return false;
    for (size_t i = 0; i < sharpener->triangles.count && run_poll_periodically(run, i); i++) {
        Vec3 corners[3];

        crossing.triangle = &sharpener->triangles.items[i];
        if (only_suspects && !is_suspect(sharpener, crossing.triangle))
            continue;
        get_corners(sharpener->mesh, crossing.triangle, corners);
        mesh_index_visit_numbers(&index, triangle_box(corners), undo_if_crossing, &crossing);
    }
    mesh_index_free(&index, run);
    return crossing.found;
}

/* Moving one vertex back can spoil the triangles around it, so those are tested again until all are sound. */
static void repair(Sharpener *sharpener, Run *run)
{
    Sharpener local = *sharpener; /* with only the triangles around those that were moved back */

    local.triangles.items = NULL;
    local.triangles.capacity = 0;
    memset(sharpener->chosen, false, sharpener->mesh->vertex_count);
    for (int round = 0;
         undo_folds(round ? &local : sharpener, round < GENTLE_UNDOS ? 0.2 : 1) && list_triangles(&local, run); round++)
        continue;
    run_free(run, local.triangles.items);
    memset(sharpener->chosen, false, sharpener->mesh->vertex_count);
    for (bool again = undo_crossings(sharpener, true, run); again && list_triangles(sharpener, run);)
        again = undo_folds(sharpener, 1) || undo_crossings(sharpener, false, run);
}

bool mesh_sharpen(Mesh *mesh, double cell, Run *run)
{
    Sharpener sharpener = {mesh,
                           {.positions = run_copy(run, mesh->positions, mesh->vertex_count, sizeof(Vec3f))},
                           cell,
                           run_alloc(run, mesh->vertex_count, sizeof(bool)),
                           .sides = run_alloc_raw(run, mesh->vertex_count, sizeof(Sides))};

    if (!sharpener.chosen || !sharpener.sides || !sharpener.before.positions || !find_bevels(&sharpener, run))
        return false;
    for (int round = 0; round < ROUNDS && run_poll(run, 0); round++)
        spread_sides(&sharpener);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        sharpener.chosen[i] = sharpener.sides[i].vertices[1] != NO_INDEX && move_vertex(&sharpener, i);
    if (list_triangles(&sharpener, run))
        repair(&sharpener, run);
    run_free(run, sharpener.before.positions);
    run_free(run, sharpener.sides);
    run_free(run, sharpener.chosen);
    run_free(run, sharpener.triangles.items);
    return !run->failed;
}
