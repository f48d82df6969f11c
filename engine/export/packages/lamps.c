/* Chooses where to put lights in a world that has a roof. */
#include "engine/export/packages/package.h"

#include "engine/geometry/point_grid.h"
#include "engine/objects/catalogue.h"

#define LAMP_SPACING 12.0 /* m along the route */
#define HIGHEST_LAMP 3.0  /* m above the route */
#define LAMP_DROP 0.3     /* m from a lamp down to its light, so that the roof is lit too */

static bool is_roofed(const World *world)
{
    double width = world->bounds.max.x - world->bounds.min.x;

    for (const Solid *solid = world->solids.items; solid < world->solids.items + world->solids.count; solid++)
        if (solid->role == ROLE_OVERHEAD && solid->footprint.half_width > 0.49 * width)
            return true;
    return world->traits & TRAIT_ENCLOSED;
}

/* Puts a light under each of the world's own lamps, beginning with those that the first route passes. */
static bool light_own_lamps(const World *world, size_t max_lamps, Run *run, Points *lamps)
{
    const Points *route = &world_first_mission(world)->route;
    PointGrid grid = {.range = LAMP_SPACING / 2};
    bool *lit = run_alloc(run, world->solids.count, sizeof *lit);
    Indices order = {0}, near = {0};

    for (uint32_t i = 0; i < world->solids.count; i++)
        if (world->solids.items[i].label == LABEL_OBJECTS + CLASS_lamp)
            point_grid_add(&grid, world->solids.items[i].footprint.centre, i, run);
    for (size_t i = 0; grid.points.count && i < route->count && point_grid_near(&grid, route->items[i], &near, run);
         i++)
        for (size_t j = 0; j < near.count; j++)
            array_push(run, &order, near.items[j]);
    for (size_t i = 0; i < grid.points.count; i++)
        array_push(run, &order, grid.points.items[i].item);
    for (size_t i = 0; !run->failed && i < order.count && lamps->count < max_lamps; i++) {
        if (!lit[order.items[i]])
            array_push(run, lamps, vec_raise(world->solids.items[order.items[i]].footprint.centre, -LAMP_DROP));
        lit[order.items[i]] = true;
    }
    return !run->failed;
}

bool lamps_place(const World *world, size_t max_lamps, Run *run, Points *lamps)
{
    const Points *route = &world_first_mission(world)->route;
    double to_next_lamp = 0; /* m along the route */
    MeshIndex index;

    *lamps = (Points){0};
    if (!is_roofed(world))
        return true;
    if (!light_own_lamps(world, max_lamps, run, lamps) || lamps->count)
        return !run->failed;
    if (!mesh_index_build(&world->mesh, run, &index))
        return false;
    for (size_t i = 0; i < route->count && lamps->count < max_lamps; i++) {
        to_next_lamp -= i ? vec_distance(route->items[i - 1], route->items[i]) : 0;
        if (to_next_lamp > 0)
            continue;

        Vec3 low = vec_raise(route->items[i], 0.1);
        double headroom = mesh_index_cast(&index, low, vec_raise(low, 2 * HIGHEST_LAMP)).distance;
        if (!array_push(run, lamps, vec_raise(low, lesser(0.6 * headroom, HIGHEST_LAMP))))
            return false;
        to_next_lamp = LAMP_SPACING;
    }
    mesh_index_free(&index, run);
    return true;
}
