/* Half-edge collapses with an exact bound on the error (Kobbelt, Campagna and Seidel, "A general framework for mesh
 * decimation"). A vertex is merged into a neighbour, so the "star" of triangles round it becomes a fan round that
 * neighbour. Each removed vertex stays attached to a triangle near it, and is measured again whenever that triangle
 * changes. So errors cannot add up.
 *
 * There is no priority queue. Instead we sweep over the vertices several times, in the order of memory. The neighbours
 * of a removed vertex wait for the next sweep, which keeps the triangles even. */
#include "engine/geometry/mesh/collapse.h"

#include <assert.h>
#include <float.h>
#include <string.h>

#include "engine/core/quad.h"

#define FLOOR_COSINE 0.8 /* a vertex is on a floor if its normal's z is at least this */
#define SIDE_SHARE 0.6   /* of the error: how far the middle of a new side may lie from the star that it replaces */
#define MIN_COSINE 0.5f  /* of the angle between a new triangle and the star that it replaces */

enum {
    SWEEPS = 8,
    MAX_RING = 14,    /* a vertex with more neighbours stays */
    MAX_TRACKED = 96, /* so does a vertex with more removed ones on its star, which keeps the time linear */
    MAX_TRIES = 3,    /* neighbours to try for each vertex in a sweep */
};

/* The half-edge 4 f + i runs from corner i of face f to the next corner. */
typedef struct Face {
    uint32_t corners[3];
    uint32_t twins[3];      /* the opposite half-edges; NO_INDEX on the border */
    uint32_t first_removed; /* the start of the list of removed vertices that are attached here, or NO_INDEX */
} Face;

typedef struct Vertex {
    Vec3f position;
    float error;     /* m: how far it may lie from the surface once it is removed */
    uint32_t link;   /* a half-edge that leaves it; once it is removed, the next vertex in its face's list */
    int first_sweep; /* it is not tried before this sweep */
} Vertex;

typedef struct Surface {
    Face *faces;
    Vertex *vertices;
    Collapses *collapses;
    float side_error; /* m: see SIDE_SHARE */
} Surface;

/* The triangles round a vertex, counter-clockwise. Triangle i has the corners `centre`, ring[i] and ring[i + 1]. */
typedef struct Star {
    uint32_t centre;
    int count, tracked_count;
    uint32_t spokes[MAX_RING], ring[MAX_RING]; /* spokes[i] is the half-edge from the centre to ring[i] */

    /* The ring's positions, relative to the centre. They are repeated, so that a vector can be loaded from any start.
     */
    float x[2 * MAX_RING + LANES], y[2 * MAX_RING + LANES], z[2 * MAX_RING + LANES];

    /* The centre and the removed vertices on the star, and for each the triangle of the new fan that is nearest. */
    uint32_t tracked[MAX_TRACKED];
    int nearest[MAX_TRACKED];
} Star;

/* ---- Half-edges ---- */

static uint32_t edge_before(uint32_t edge)
{
    return edge % 4 ? edge - 1 : edge + 2;
}

static uint32_t edge_after(uint32_t edge)
{
    return edge % 4 == 2 ? edge - 2 : edge + 1;
}

static uint32_t *origin_of(const Surface *surface, uint32_t edge)
{
    return &surface->faces[edge / 4].corners[edge % 4];
}

static uint32_t *twin_of(const Surface *surface, uint32_t edge)
{
    return &surface->faces[edge / 4].twins[edge % 4];
}

static void make_twins(Surface *surface, uint32_t edge, uint32_t other)
{
    if (edge != NO_INDEX)
        *twin_of(surface, edge) = other;
    if (other != NO_INDEX)
        *twin_of(surface, other) = edge;
}

/* Until a half-edge finds its twin, it waits in a list at its origin. The list is linked through `twins`. */
static void add_half_edge(Surface *surface, uint32_t edge, uint32_t *waiting)
{
    uint32_t from = *origin_of(surface, edge), *other = &waiting[*origin_of(surface, edge_after(edge))];

    while (*other != NO_INDEX && *origin_of(surface, edge_after(*other)) != from)
        other = twin_of(surface, *other);
    if (*other == NO_INDEX) {
        *twin_of(surface, edge) = waiting[from];
        waiting[from] = edge;
    } else {
        uint32_t twin = *other;

        *other = *twin_of(surface, twin);
        make_twins(surface, edge, twin);
    }
    surface->vertices[from].link = edge;
}

static bool build_surface(const Mesh *mesh, CollapseError error, Run *run, Surface *surface)
{
    uint32_t *waiting = surface->collapses->ring_starts;

    for (size_t i = 0; i < mesh->vertex_count; i++) {
        double allowed = mesh->normals[i].z >= FLOOR_COSINE ? error.floors : error.elsewhere;

        surface->vertices[i] = (Vertex){mesh->positions[i], (float)allowed, .link = NO_INDEX};
        waiting[i] = NO_INDEX;
    }
    for (uint32_t face = 0; face < mesh->triangle_count && run_poll_periodically(run, face); face++) {
        memcpy(surface->faces[face].corners, &mesh->triangles[face], sizeof(Triangle));
        surface->faces[face].first_removed = NO_INDEX;
        for (uint32_t corner = 0; corner < 3; corner++)
            add_half_edge(surface, 4 * face + corner, waiting);
    }

    /* The half-edges that still wait are on the border. */
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        while (waiting[i] != NO_INDEX) {
            uint32_t *twin = twin_of(surface, waiting[i]);

            waiting[i] = *twin;
            *twin = NO_INDEX;
        }
    }
    return !run->failed;
}

/* ---- Four triangles at a time ---- */

typedef struct Vectors {
    Floats x, y, z;
} Vectors;

KERNEL Vectors vectors_of(Vec3f a)
{
    return (Vectors){lanes_of(a.x), lanes_of(a.y), lanes_of(a.z)};
}

KERNEL Vectors vectors_sub(Vectors a, Vectors b)
{
    return (Vectors){a.x - b.x, a.y - b.y, a.z - b.z};
}

KERNEL Vectors vectors_scale(Vectors a, Floats factor)
{
    return (Vectors){a.x * factor, a.y * factor, a.z * factor};
}

KERNEL Floats vectors_dot(Vectors a, Vectors b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

KERNEL Vectors vectors_cross(Vectors a, Vectors b)
{
    return (Vectors){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

KERNEL Vectors ring_from(const Star *star, int first)
{
    return (Vectors){lanes_load(&star->x[first]), lanes_load(&star->y[first]), lanes_load(&star->z[first])};
}

static Vec3f ring_at(const Star *star, int i)
{
    return (Vec3f){star->x[i], star->y[i], star->z[i]};
}

static Vec3f offset_from_centre(const Surface *surface, const Star *star, uint32_t vertex)
{
    Vec3f from = surface->vertices[star->centre].position, to = surface->vertices[vertex].position;

    return (Vec3f){to.x - from.x, to.y - from.y, to.z - from.z};
}

/* ---- One collapse ---- */

/* Returns false for a vertex that must stay. */
static bool gather_star(const Surface *surface, uint32_t centre, Star *star)
{
    uint32_t first = surface->vertices[centre].link, spoke = first;

    star->centre = star->tracked[0] = centre;
    star->count = 0;
    star->tracked_count = 1;
    do {
        if (spoke == NO_INDEX || star->count == MAX_RING)
            return false;
        for (uint32_t removed = surface->faces[spoke / 4].first_removed; removed != NO_INDEX;
             removed = surface->vertices[removed].link) {
            if (star->tracked_count == MAX_TRACKED)
                return false;
            star->tracked[star->tracked_count++] = removed;
        }
        star->spokes[star->count] = spoke;
        star->ring[star->count++] = *origin_of(surface, edge_after(spoke));
        spoke = *twin_of(surface, edge_before(spoke));
    } while (spoke != first);

    for (int i = 0; i < star->count; i++) {
        Vec3f offset = offset_from_centre(surface, star, star->ring[i]);

        star->x[i] = star->x[i + star->count] = offset.x;
        star->y[i] = star->y[i + star->count] = offset.y;
        star->z[i] = star->z[i + star->count] = offset.z;
    }
    return star->count >= 3;
}

/* Triangles that share a corner, the apex. Triangle i has the sides from there to the i-th and the next point of the
 * ring. Each part holds four triangles. */
typedef struct Fan {
    Vectors apex;
    int part_count;
    struct FanPart {
        Vectors left, right, normal;
        Vectors left_dual, right_dual; /* their dot products with a point give its weights on the two sides */
        Ints used;
    } parts[(MAX_RING + LANES - 1) / LANES];
} Fan;

static void make_fan(const Star *star, Vec3f apex, int first, int count, Fan *fan)
{
    fan->apex = vectors_of(apex);
    fan->part_count = 0;
    for (int i = 0; i < count; i += LANES) {
        Ints used = lanes_index() < count - i;
        Vectors left = vectors_sub(ring_from(star, first + i), fan->apex);
        Vectors right = vectors_sub(ring_from(star, first + i + 1), fan->apex);
        Vectors normal = vectors_scale(vectors_cross(left, right), -lanes_to_float(used));
        Vectors scaled = vectors_scale(normal, 1 / lanes_max(vectors_dot(normal, normal), lanes_of(FLT_MIN)));

        fan->parts[fan->part_count++] =
            (struct FanPart){left, right, normal, vectors_cross(right, scaled), vectors_cross(scaled, left), used};
    }
}

/* Returns a triangle that is within `reach` of a point, or -1. The distance is exact if the point is straight above or
 * below the triangle, and is otherwise overestimated. */
KERNEL int find_near(const Fan *fan, Vec3f point, float reach)
{
    Vectors offset = vectors_sub(vectors_of(point), fan->apex);
    uint32_t near = 0;

    for (int i = 0; i < fan->part_count; i++) {
        const struct FanPart *part = &fan->parts[i];
        Floats left = lanes_positive(vectors_dot(offset, part->left_dual));
        Floats right = lanes_positive(vectors_dot(offset, part->right_dual));
        Floats shrink = 1 / lanes_max(left + right, lanes_of(1));
        Vectors gap = vectors_sub(vectors_sub(offset, vectors_scale(part->left, left * shrink)),
                                  vectors_scale(part->right, right * shrink));

        near |= lanes_mask(part->used & (vectors_dot(gap, gap) <= reach * reach)) << i * LANES;
    }
    return __builtin_ffs((int)near) - 1;
}

/* Returns the sum of the fan's normals, in every lane. */
static Vectors fan_normal(const Fan *fan)
{
    Vec3f sum = {0};

    for (const struct FanPart *part = fan->parts; part < fan->parts + fan->part_count; part++)
        sum = (Vec3f){sum.x + quad_sum(part->normal.x), sum.y + quad_sum(part->normal.y),
                      sum.z + quad_sum(part->normal.z)};
    return vectors_of(sum);
}

/* Returns whether every triangle is wide enough, and faces the same way as the whole fan. */
static bool is_sound(const Fan *fan)
{
    Vectors up = fan_normal(fan);

    for (const struct FanPart *part = fan->parts; part < fan->parts + fan->part_count; part++) {
        Vectors base = vectors_sub(part->left, part->right);
        Floats size = vectors_dot(part->normal, part->normal), along = vectors_dot(part->normal, up);
        Floats longest =
            lanes_max(lanes_max(vectors_dot(part->left, part->left), vectors_dot(part->right, part->right)),
                      vectors_dot(base, base));
        Ints sound = (size > (float)square(MIN_TRIANGLE_WIDTH) * longest)
                   & (along * lanes_abs(along) > MIN_COSINE * MIN_COSINE * size * vectors_dot(up, up));

        if (lanes_any(part->used & ~sound))
            return false;
    }
    return true;
}

/* Returns whether the fan round ring[apex] can replace the old one. */
static bool fan_fits(const Surface *surface, Star *star, const Fan *old, int apex)
{
    Vec3f from = ring_at(star, apex);
    Fan fan;

    make_fan(star, from, apex + 1, star->count - 2, &fan);
    if (!is_sound(&fan))
        return false;

    /* A new side must not cut across a hollow or a ridge, even if no vertex is there. */
    for (int i = 2; i < star->count - 1; i++) {
        Vec3f to = ring_at(star, apex + i), middle = {(from.x + to.x) / 2, (from.y + to.y) / 2, (from.z + to.z) / 2};

        if (find_near(old, middle, surface->side_error) < 0)
            return false;
    }
    for (int i = 0; i < star->tracked_count; i++) {
        uint32_t vertex = star->tracked[i];

        star->nearest[i] = find_near(&fan, offset_from_centre(surface, star, vertex), surface->vertices[vertex].error);
        if (star->nearest[i] < 0)
            return false;
    }
    return true;
}

/* Estimates the cost of moving the centre to a point: the sum of the squared volumes that its triangles sweep. */
static float estimate_cost(const Fan *old, Vec3f point)
{
    Floats sum = {0};

    for (const struct FanPart *part = old->parts; part < old->parts + old->part_count; part++) {
        Floats volumes = vectors_dot(part->normal, vectors_of(point));
        sum += volumes * volumes;
    }
    return quad_sum(sum);
}

/* The link condition: the apex must have no edge yet to a vertex of the ring, besides the two next to it. A vertex of
 * the border cannot be an apex, and the surface must keep more than the four vertices of a tetrahedron. */
static bool keeps_topology(const Surface *surface, const Star *star, int apex)
{
    uint32_t first = *twin_of(surface, star->spokes[apex]), edge = first;
    int degree = 0, shared = 0;

    do {
        if (edge == NO_INDEX)
            return false;
        uint32_t neighbour = *origin_of(surface, edge_after(edge));
        for (int i = 0; i < star->count; i++)
            shared += star->ring[i] == neighbour;
        degree++;
        edge = *twin_of(surface, edge_before(edge));
    } while (edge != first);
    return shared == 2 && degree + star->count > 6;
}

/* Merges the centre into ring[apex]. The two faces beside their edge go, and the others become the fan. */
static void collapse(Surface *surface, const Star *star, int apex)
{
    Indices *rings = &surface->collapses->rings;
    uint32_t spokes[MAX_RING];
    int last = star->count - 1;

    assert(star->count >= 3);
    surface->collapses->ring_starts[star->centre] = (uint32_t)rings->count;
    for (int i = 0, from = apex; i <= last; i++, from = from == last ? 0 : from + 1) {
        spokes[i] = star->spokes[from];
        rings->items[rings->count++] = star->ring[from];
    }
    const uint32_t *ring = &rings->items[rings->count - (size_t)star->count];
    rings->items[rings->count++] = NO_INDEX;

    make_twins(surface, spokes[1], *twin_of(surface, edge_after(spokes[0])));
    make_twins(surface, edge_before(spokes[last - 1]), *twin_of(surface, edge_after(spokes[last])));
    for (int i = 1; i < last; i++) {
        assert(spokes[i] % 4 < 3);
        *origin_of(surface, spokes[i]) = ring[0];
        surface->faces[spokes[i] / 4].first_removed = NO_INDEX;
    }
    surface->vertices[ring[0]].link = spokes[1];
    surface->vertices[ring[1]].link = edge_after(spokes[1]);
    surface->vertices[ring[last]].link = edge_before(spokes[last - 1]);

    for (int i = 0; i < star->tracked_count; i++) {
        Face *face = &surface->faces[spokes[1 + star->nearest[i]] / 4];

        surface->vertices[star->tracked[i]].link = face->first_removed;
        face->first_removed = star->tracked[i];
    }
}

/* Tries the cheapest neighbours in turn. */
static bool try_removing(Surface *surface, Star *star)
{
    float costs[MAX_RING] = {0};
    Fan old;

    make_fan(star, (Vec3f){0}, 0, star->count, &old);
    for (int i = 0; i < star->count; i++)
        costs[i] = estimate_cost(&old, ring_at(star, i));
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        int apex = 0;

        for (int i = 1; i < star->count; i++)
            apex = costs[i] < costs[apex] ? i : apex;
        costs[apex] = INFINITY;
        if (fan_fits(surface, star, &old, apex) && keeps_topology(surface, star, apex)) {
            collapse(surface, star, apex);
            return true;
        }
    }
    return false;
}

static bool sweep(Surface *surface, size_t vertex_count, int number, Run *run)
{
    Star star = {0};

    for (uint32_t i = 0; i < vertex_count; i++) {
        Vertex *vertex = &surface->vertices[i];

        if (i % 4096 == 0 && !run_poll(run, (number + (double)i / (double)vertex_count) / SWEEPS))
            return false;
        if (vertex->first_sweep > number || !gather_star(surface, i, &star))
            continue;
        if (!array_reserve(run, &surface->collapses->rings, MAX_RING + 1))
            return false;
        vertex->first_sweep = SWEEPS; /* if it stays, it is tried again only after a neighbour has gone */
        if (try_removing(surface, &star))
            for (int j = 0; j < star.count; j++)
                surface->vertices[star.ring[j]].first_sweep = number + 1;
    }
    return true;
}

bool collapses_find(const Mesh *mesh, CollapseError error, Run *run, Collapses *collapses)
{
    Surface surface = {run_alloc_raw(run, mesh->triangle_count, sizeof(Face)),
                       run_alloc_raw(run, mesh->vertex_count, sizeof(Vertex)), collapses,
                       (float)(SIDE_SHARE * error.elsewhere)};

    *collapses = (Collapses){.ring_starts = run_alloc_raw(run, mesh->vertex_count, sizeof(uint32_t))};
    if (run->failed || !build_surface(mesh, error, run, &surface))
        return false;
    for (int i = 0; i < SWEEPS; i++)
        if (!sweep(&surface, mesh->vertex_count, i, run))
            return false;
    run_free(run, surface.faces);
    run_free(run, surface.vertices);
    return true;
}

/* ---- Undoing ---- */

/* A triangle changes only when one of its corners is removed. So once the whole ring of a removed vertex is back, the
 * fan is as it was, and can become the star again. */
bool collapses_undo(Collapses *collapses, uint32_t vertex, Indices *restored, Run *run)
{
    uint32_t *starts = collapses->ring_starts, survivor = collapses_follow(collapses, vertex);
    const uint32_t *rings = collapses->rings.items;
    size_t next = restored->count;

    if (vertex == survivor)
        return true;
    while (rings[starts[vertex]] != survivor)
        vertex = rings[starts[vertex]];
    for (array_push(run, restored, vertex); next < restored->count; next++) {
        uint32_t start = starts[restored->items[next]];

        starts[restored->items[next]] = NO_INDEX;
        for (uint32_t i = start; start != NO_INDEX && rings[i] != NO_INDEX; i++)
            if (starts[rings[i]] != NO_INDEX)
                array_push(run, restored, rings[i]);
    }
    return !run->failed;
}

void collapses_free(Collapses *collapses, Run *run)
{
    run_free(run, collapses->ring_starts);
    run_free(run, collapses->rings.items);
}
