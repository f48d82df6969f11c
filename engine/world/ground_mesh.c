#include "engine/world/ground_mesh.h"

#include "engine/geometry/heightfield/meshing.h"
#include "engine/objects/faces.h"
#include "engine/world/check.h"

const Material ground_material = {"ground", {150, 128, 96}, 0};

/* Marks the corners of every cell that the robot can touch near a point of its route. */
static void mark_strict_samples(const World *world, Vec3 point, Bitmap *strict_samples)
{
    const Heightfield *field = &world->ground.field;
    Box box = box_around(point, point, world->robot.radius + ROUTE_SPACING / 2);
    size_t right = (size_t)ceil(heightfield_index(field, box.max.x)),
           top = (size_t)ceil(heightfield_index(field, box.max.y));

    for (size_t row = (size_t)heightfield_index(field, box.min.y); row <= top; row++)
        for (size_t column = (size_t)heightfield_index(field, box.min.x); column <= right; column++)
            bitmap_set(strict_samples, column, row);
}

bool world_mesh(const World *world, Run *run, World *meshed)
{
    const Ground *ground = &world->ground;
    Bitmap strict_samples;

    *meshed = *world;
    if (!(world->traits & TRAIT_GROUND))
        return true;
    if (!run_stage(run, "meshing", 0.15)
        || !bitmap_create(ground->field.samples, ground->field.samples, run, &strict_samples))
        return false;
    for (const Mission *mission = world->missions.items; mission < world->missions.items + world->missions.count;
         mission++) {
        mark_strict_samples(world, mission->start, &strict_samples);
        mark_strict_samples(world, mission->goal, &strict_samples);
        for (size_t i = 0; i < mission->route.count; i++)
            mark_strict_samples(world, mission->route.items[i], &strict_samples);
    }

    HeightTolerance tolerance = {ground->mesh_error, lesser(ground->mesh_error, ROUTE_MESH_ERROR), &strict_samples};
    if (!heightfield_mesh(&ground->field, tolerance, run, &meshed->mesh)
        || !mesh_set_material(&meshed->mesh, ground_material, run)
        || !solids_append_faces(&world->solids, run, &meshed->mesh) || !run_stage(run, "checking", 0.2)
        || !world_check(meshed, run))
        return false;
    meshed->checks = world->checks; /* so that every copy of world.json is the same */
    return true;
}
