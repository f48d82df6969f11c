/* Chooses where to put lights in a world that has a roof. */
#include "engine/export/packages/package.h"

#include "engine/geometry/mesh/index.h"

#define LAMP_SPACING 12.0 /* m along the route */
#define HIGHEST_LAMP 3.0  /* m above the route */

static bool is_roofed(const World *world)
{
    double width = world->bounds.max.x - world->bounds.min.x;

    for (const Solid *solid = world->solids.items; solid < world->solids.items + world->solids.count; solid++)
        if (solid->role == ROLE_OVERHEAD && solid->footprint.half_width > 0.49 * width)
            return true;
    return world->traits & TRAIT_ENCLOSED;
}

bool lamps_place(const World *world, size_t max_lamps, Run *run, Points *lamps)
{
    const Points *route = &world_first_mission(world)->route;
    double to_next_lamp = 0; /* m along the route */
    MeshIndex index;

    *lamps = (Points){0};
    if (!is_roofed(world))
        return true;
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
