#include "engine/world/collider.h"

#include "engine/geometry/mesh/simplify.h"
#include "engine/geometry/shapes/triangle.h"
#include "engine/objects/faces.h"
#include "engine/world/check.h"
#include "engine/world/route.h"

#define MAX_ERROR 0.1         /* m */
#define MIN_GROUND_COSINE 0.1 /* of the slope of a new face of open ground */
#define FLOOR_TILE 6.0        /* m: Bullet's contacts are inexact on much larger triangles */

static const Material material = {"collision", {128, 128, 128}, 0};

CollapseError collider_error(const World *world)
{
    double error = lesser(MAX_ERROR, world->robot.radius / 3);
    bool driven = false;

    if (world->traits & TRAIT_SOLIDS)
        return (CollapseError){0, 0};
    if (world->traits & TRAIT_GROUND)
        return (CollapseError){error / 2, error / 2};
    for (size_t i = 0; i < world->missions.count; i++)
        driven |= world->missions.items[i].travel == TRAVEL_DRIVE;
    return (CollapseError){driven ? 0.3 * error : error, error};
}

static void add_floor(Box box, MeshBuilder *builder)
{
    double columns = ceil((box.max.x - box.min.x) / FLOOR_TILE), rows = ceil((box.max.y - box.min.y) / FLOOR_TILE);

    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            double west = mix(box.min.x, box.max.x, column / columns), south = mix(box.min.y, box.max.y, row / rows);
            double east = mix(box.min.x, box.max.x, (column + 1) / columns);
            double north = mix(box.min.y, box.max.y, (row + 1) / rows);
            mesh_add_face(builder, 0, (Vec3[]){{west, south, 0}, {east, south, 0}, {east, north, 0}, {west, north, 0}},
                          NULL, 4);
        }
    }
}

/* Item 0 is the floor, and the other items are the solids. The solids give a building's exact shape with far fewer
 * faces than its mesh, because the faces of the mesh must not overlap. */
static void add_floor_or_solid(const void *context, size_t item, MeshBuilder *builder)
{
    const World *world = context;

    if (item == 0)
        add_floor(world->bounds, builder);
    else
        solid_add_faces(&world->solids.items[item - 1], 0, 0, builder);
}

/* Open ground must stay a height field, so none of its faces may be upright or look down. */
static bool allows_face(void *context, const Vec3 corners[3])
{
    const RouteGuard *guard = context;

    return !(guard->world->traits & TRAIT_GROUND && vec_unit(triangle_normal(corners)).z < MIN_GROUND_COSINE)
        && route_guard_allows(guard, corners);
}

static bool simplify(const World *world, Run *run, Mesh *collider)
{
    CollapseError error = collider_error(world);
    Mesh shell = mesh_shell(&world->mesh);
    RouteGuard guard;

    return route_guard_create(world, error.elsewhere, run, &guard)
        && mesh_simplify(&shell, (SimplifyLimits){error, allows_face, &guard}, run, collider)
        && mesh_set_material(collider, material, run) && solids_append_collider(&world->solids, run, collider);
}

bool world_collider(const World *world, Run *run, Mesh *collider)
{
    World coarse = *world;

    *collider = (Mesh){0};
    if (!world->mesh.part_count)
        return solids_append_collider(&world->solids, run, collider);
    if (!(world->traits & TRAIT_SOLIDS
              ? mesh_build(&material, 1, add_floor_or_solid, world, 1 + world->solids.count, run, collider)
              : simplify(world, run, collider)))
        return false;
    coarse.mesh = *collider;
    return run_stage(run, "checking", 1) && world_check(&coarse, run);
}
