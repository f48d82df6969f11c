/* A bounding volume hierarchy that keeps the triangles in the mesh's order. Each leaf bounds eight consecutive
 * triangles, and each inner node bounds eight consecutive boxes. Generators already write nearby triangles together, so
 * building needs only one pass and no sorting. */
#include "engine/geometry/mesh/index.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/core/quad.h"
#include "engine/geometry/shapes/triangle.h"

enum {
    FAN_OUT = 8
};

/* A bounding box. The lanes are x, y, z and 0. */
typedef struct Bounds {
    Floats min, max;
} Bounds;

static inline Floats quad_of(Vec3f point)
{
    return (Floats){point.x, point.y, point.z};
}

static inline Bounds merge(Bounds a, Bounds b)
{
    return (Bounds){lanes_min(a.min, b.min), lanes_max(a.max, b.max)};
}

static inline bool bounds_overlap(const Bounds *a, const Bounds *b)
{
    return !lanes_any((a->min > b->max) | (b->min > a->max));
}

static inline Bounds triangle_bounds(const Mesh *mesh, size_t triangle)
{
    const uint32_t *corners = mesh->triangles[triangle].corners;
    Floats a = quad_of(mesh->positions[corners[0]]), b = quad_of(mesh->positions[corners[1]]);
    Floats c = quad_of(mesh->positions[corners[2]]);

    return merge(merge((Bounds){a, a}, (Bounds){b, b}), (Bounds){c, c});
}

static size_t children_end(size_t parent, size_t count)
{
    return (parent + 1) * FAN_OUT < count ? (parent + 1) * FAN_OUT : count;
}

static void bound_leaves(void *context, size_t begin, size_t end)
{
    const MeshIndex *index = context;

    for (size_t leaf = begin; leaf < end; leaf++) {
        Bounds bounds = triangle_bounds(index->mesh, leaf * FAN_OUT);
        for (size_t i = leaf * FAN_OUT + 1; i < children_end(leaf, index->mesh->triangle_count); i++)
            bounds = merge(bounds, triangle_bounds(index->mesh, i));
        index->boxes[leaf] = bounds;
    }
}

bool mesh_index_build(const Mesh *mesh, Run *run, MeshIndex *index)
{
    size_t *starts = index->starts, count = mesh->triangle_count;

    *index = (MeshIndex){.mesh = mesh};
    do {
        assert(index->levels < MESH_INDEX_MAX_LEVELS);
        count = (count + FAN_OUT - 1) / FAN_OUT;
        starts[index->levels + 1] = starts[index->levels] + count;
        index->levels++;
    } while (count > FAN_OUT);

    index->boxes = run_alloc_raw(run, starts[index->levels], sizeof(Bounds));
    if (!index->boxes || !parallel_for(run, starts[1], 8192, bound_leaves, index))
        return false;
    for (int level = 1; level < index->levels; level++) {
        const Bounds *children = &index->boxes[starts[level - 1]];
        for (size_t i = 0; i < starts[level] - starts[level - 1]; i++) {
            Bounds *parent = &index->boxes[starts[level] + i / FAN_OUT];
            *parent = i % FAN_OUT ? merge(*parent, children[i]) : children[i];
        }
    }
    return true;
}

void mesh_index_free(MeshIndex *index, Run *run)
{
    run_free(run, index->boxes);
    *index = (MeshIndex){0};
}

/* A ray that is not vertical. Its bounding box contains far more boxes than the ray hits, so each box also gets a slab
 * test. */
typedef struct Ray {
    Floats origin, inverse; /* `inverse` is 1 / direction, for each axis */
    float margin;           /* m: larger than the worst rounding error */
    const double *nearest;  /* m to the best hit so far */
} Ray;

static inline bool ray_hits_bounds(const Ray *ray, const Bounds *bounds)
{
    Floats low = (bounds->min - ray->margin - ray->origin) * ray->inverse;
    Floats high = (bounds->max + ray->margin - ray->origin) * ray->inverse;
    Floats in = lanes_min(low, high), out = lanes_max(low, high);

    return greater(greater(in[0], in[1]), in[2]) <= lesser(lesser(lesser(out[0], out[1]), out[2]), *ray->nearest);
}

/* Visits the triangles whose bounding boxes overlap `box` and, unless `ray` is NULL, are hit by the ray. */
KERNEL bool search(const MeshIndex *index, Box box, const Ray *ray, TriangleNumberVisitor *visit, void *context)
{
    /* Rounding preserves order, so a box that overlaps a triangle still overlaps it in single precision. */
    const Bounds wanted = {quad_of(vec_narrow(box.min)), quad_of(vec_narrow(box.max))};
    const Mesh *mesh = index->mesh;
    struct Pending {
        size_t box;
        int level;
    } stack[MESH_INDEX_MAX_LEVELS * FAN_OUT];
    size_t depth = 0;

    stack[depth++] = (struct Pending){0, index->levels};
    while (depth) {
        struct Pending parent = stack[--depth];
        if (parent.level > 0) {
            size_t start = index->starts[parent.level - 1], count = index->starts[parent.level] - start;
            for (size_t i = parent.box * FAN_OUT; i < children_end(parent.box, count); i++) {
                stack[depth] = (struct Pending){i, parent.level - 1};
                depth += bounds_overlap(&index->boxes[start + i], &wanted)
                      && (!ray || ray_hits_bounds(ray, &index->boxes[start + i]));
            }
            continue;
        }
        for (size_t i = parent.box * FAN_OUT; i < children_end(parent.box, mesh->triangle_count); i++) {
            Bounds bounds = triangle_bounds(mesh, i);
            if (bounds_overlap(&bounds, &wanted) && (!ray || ray_hits_bounds(ray, &bounds)) && !visit(context, mesh, i))
                return false;
        }
    }
    return true;
}

bool mesh_index_visit_numbers(const MeshIndex *index, Box box, TriangleNumberVisitor *visit, void *context)
{
    return search(index, box, NULL, visit, context);
}

typedef struct CornerVisit {
    TriangleVisitor *visit;
    void *context;
} CornerVisit;

static bool visit_corners(void *context, const Mesh *mesh, size_t triangle)
{
    const CornerVisit *outer = context;

    return outer->visit(outer->context, MESH_CORNERS(mesh, triangle));
}

bool mesh_index_visit(const MeshIndex *index, Box box, TriangleVisitor *visit, void *context)
{
    return search(index, box, NULL, visit_corners, &(CornerVisit){visit, context});
}

typedef struct Cast {
    Vec3 origin, direction;
    double length;
    Hit hit;
} Cast;

/* The hit with the lowest rank wins. Where two faces coincide, such as the base of a box and the floor, this prefers
 * the one whose front faces the ray. */
static double rank_of(Hit hit)
{
    return hit.distance + (hit.from_air ? 0 : 1e-4);
}

static bool try_hit(void *context, const Mesh *mesh, size_t triangle)
{
    const Vec3 *corners = MESH_CORNERS(mesh, triangle);
    Cast *cast = context;
    Hit hit = {0};

    hit.distance = triangle_ray_distance(corners, cast->origin, cast->direction, &hit.from_air);
    if (hit.distance <= cast->length && rank_of(hit) < rank_of(cast->hit))
        cast->hit = (Hit){hit.distance, hit.from_air, triangle_normal(corners)};
    return true;
}

static float inverse_of(double step)
{
    return (float)(1 / copysign(greater(fabs(step), 1e-20), step));
}

Hit mesh_index_cast(const MeshIndex *index, Vec3 from, Vec3 to)
{
    Cast cast = {from, vec_unit(vec_sub(to, from)), vec_distance(from, to), {.distance = INFINITY}};

    if (from.x == to.x && from.y == to.y) {
        mesh_index_visit_numbers(index, box_around(from, to, 0), try_hit, &cast);
    } else {
        const Ray ray = {quad_of(vec_narrow(from)),
                         {inverse_of(cast.direction.x), inverse_of(cast.direction.y), inverse_of(cast.direction.z)},
                         (float)(1e-3 + 1e-6 * (vec_length(from) + cast.length)),
                         &cast.hit.distance};
        search(index, box_around(from, to, 0), &ray, try_hit, &cast);
    }
    return cast.hit;
}
