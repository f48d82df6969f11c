#include "engine/world/axes.h"

#include "engine/geometry/point_grid.h"

#define FARTHEST_WALL 1.7 /* tunnel radii: allows for the largest roughness, and a little meshing error */
#define HIGHEST_ROOF 8.0  /* tunnel radii: the highest roof of a chamber */
#define GOLDEN_ANGLE 2.399963229728653

enum {
    MIN_RING_POINTS = 24
};

static bool is_last(const World *world, size_t point)
{
    return point + 1 == world->axes.count || world->axes.items[point + 1].tunnel != world->axes.items[point].tunnel;
}

/* Adds each node with three or more edges to the grid, at z = 0. */
static bool grid_junctions(const Graph *graph, Run *run, PointGrid *grid)
{
    uint32_t *passages = run_alloc(run, graph->nodes.count, sizeof *passages);

    for (size_t i = 0; passages && i < 2 * graph->edges.count; i++) {
        uint32_t node = i % 2 ? graph->edges.items[i / 2].to : graph->edges.items[i / 2].from;
        if (++passages[node] == 3)
            point_grid_add(grid, vec_flat(graph->nodes.items[node]), node, run);
    }
    run_free(run, passages);
    return !run->failed;
}

/* Junctions are matched as seen from above, because an axis may pass above or below its node so that tunnels can share
 * a floor. */
double *axes_find_junctions(const World *world, Run *run)
{
    double *junctions = run_alloc_raw(run, world->axes.count, sizeof *junctions);
    PointGrid grid = {.range = AXIS_SPACING};
    Indices near = {0};

    if (!junctions || !grid_junctions(&world->graph, run, &grid))
        return NULL;
    for (size_t i = world->axes.count; i-- > 0;) {
        const AxisPoint *point = &world->axes.items[i];

        junctions[i] = is_last(world, i) ? INFINITY : junctions[i + 1];
        if (!point->junction || !point_grid_near(&grid, vec_flat(point->position), &near, run))
            continue;
        for (size_t j = 0; j < near.count; j++) {
            Vec3 offset = vec_sub(world->graph.nodes.items[near.items[j]], point->position),
                 level = vec_flat(point->tangent);
            double ahead = vec_length(level) > 0.5 ? vec_dot(offset, level) / vec_dot(level, level)
                                                   : vec_dot(offset, point->tangent);

            if (ahead > -0.01 && ahead <= AXIS_SPACING && fabs(offset.z) < 2 * point->radius)
                junctions[i] = point->distance + greater(ahead, 0);
        }
    }
    point_grid_free(&grid, run);
    run_free(run, near.items);
    return run->failed ? NULL : junctions;
}

typedef struct Caster {
    double spacing;
    WallFinder *find;
    const void *surface;
    Run *run;
    PointCloud *cloud;
    CellTable filled; /* the cells, each `spacing` wide, that already hold a point */
} Caster;

/* Adds the point where a ray hits the wall. With `fills_gaps`, the point is added only if its cell is still empty. */
static void cast(Caster *caster, Vec3 origin, Vec3 direction, double reach, bool fills_gaps)
{
    SurfacePoint wall;

    if (!caster->find(caster->surface, origin, direction, reach, &wall))
        return;

    uint32_t *filled = cell_table_put(&caster->filled, cell_at(vec_widen(wall.position), caster->spacing), caster->run);
    if (filled && (*filled == NO_INDEX || !fills_gaps))
        array_push(caster->run, caster->cloud, wall);
    if (filled)
        *filled = true;
}

static void cast_ring(Caster *caster, Vec3 centre, Vec3 tangent, double radius)
{
    Vec3 left = vec_unit(vec_cross(fabs(tangent.z) < 0.999 ? (Vec3){0, 0, 1} : (Vec3){1, 0, 0}, tangent));
    Vec3 up = vec_cross(tangent, left);
    int count = (int)greater(MIN_RING_POINTS, ceil(2 * PI * radius / caster->spacing));

    for (int i = 0; i < count; i++) {
        double angle = 2 * PI * (i + 0.5) / count;
        cast(caster, centre, vec_step(vec_scale(left, cosine(angle)), up, sine(angle)), FARTHEST_WALL * radius, false);
    }
}

/* Casts rays in all directions, on a Fibonacci spiral. Under a higher roof, the rays are longer and there are more of
 * them. */
static void cast_fan(Caster *caster, const AxisPoint *point)
{
    double size = point->radius;
    SurfacePoint roof;

    if (point->junction && caster->find(caster->surface, point->position, (Vec3){0, 0, 1}, HIGHEST_ROOF * size, &roof))
        size = greater(size, 1.3 * (roof.position.z - point->position.z));

    int count = (int)lesser(ceil(4 * PI * square(1.5 * size / caster->spacing)), 3e5);
    for (int i = 0; i < count && (i % 1024 || run_poll(caster->run, 0)); i++) {
        double z = 1 - (2 * i + 1.0) / count, level = sqrt(1 - z * z), angle = i * GOLDEN_ANGLE;
        cast(caster, point->position, (Vec3){level * cosine(angle), level * sine(angle), z}, FARTHEST_WALL * size,
             true);
    }
}

bool axes_cast_rings(const World *world, double spacing, WallFinder *find, const void *surface, Run *run,
                     PointCloud *cloud)
{
    Caster caster = {spacing, find, surface, run, .cloud = cloud};
    const AxisPoint *points = world->axes.items;
    double *junctions = axes_find_junctions(world, run);
    int rings = (int)ceil(AXIS_SPACING / spacing - 1e-9); /* rings between two consecutive axis points */

    *cloud = (PointCloud){0};
    for (size_t i = 0; i < world->axes.count && run_poll(run, 0.8 * (double)i / (double)world->axes.count); i++) {
        const AxisPoint *next = &points[i + !is_last(world, i)];

        for (int ring = 0; ring < (next == &points[i] ? 1 : rings); ring++)
            cast_ring(&caster, vec_mix(points[i].position, next->position, (double)ring / rings),
                      vec_unit(vec_mix(points[i].tangent, next->tangent, (double)ring / rings)), points[i].radius);
    }
    for (size_t i = 0; i < world->axes.count && junctions && !run->failed; i++)
        if (points[i].distance == 0 || is_last(world, i) || junctions[i] - points[i].distance < AXIS_SPACING)
            cast_fan(&caster, &points[i]);
    run_free(run, junctions);
    run_free(run, caster.filled.slots);
    return !run->failed;
}
