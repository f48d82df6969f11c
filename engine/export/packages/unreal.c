/* unreal.zip: a mesh or a landscape for Unreal Engine, which is left-handed, in centimetres, with Z up. Its importer
 * negates the y of an OBJ file, and a landscape's rows run toward Unreal's +Y. So in both cases the world's point (x,
 * y, z) ends up at 100 (x, -y, z). */
#include "engine/export/meshes/obj.h"
#include "engine/export/packages/package.h"
#include "engine/export/packages/visual_mesh.h"

#define LEVELS_PER_UNIT 128.0 /* 16-bit height levels in 1 cm, at a Z scale of 1; level 32768 is at the actor */

enum {
    MAX_LAMPS = 64
};

static Vec3 to_unreal(Vec3 point)
{
    return (Vec3){100 * point.x, -100 * point.y, 100 * point.z};
}

/* Unreal pads a landscape with flat ground unless its side is one of these. Returns the smallest side that is at least
 * 98% of `samples`, or else the largest. */
static size_t landscape_side(size_t samples)
{
    static const size_t sides[] = {127, 253, 505, 1009, 2017, 4033, 8129};
    size_t i = 0;

    while (i + 1 < COUNT_OF(sides) && (double)sides[i] < 0.98 * (double)samples)
        i++;
    return sides[i];
}

static void emit_landscape(Emitter *json, const World *world, size_t side)
{
    Box box = ground_bounds(world);
    double step = 100 * (box.max.x - box.min.x) / ((double)side - 1), level = (box.max.z - box.min.z) / UINT16_MAX;
    double middle = box.min.z + 32768 * level;

    emit_object(json, "landscape");
    emit_integer(json, "resolution", (int64_t)side);
    emit_point(json, "centre", to_unreal((Vec3){0, 0, middle}));
    emit_point(json, "actor_location", to_unreal((Vec3){box.min.x, box.max.y, middle}));
    emit_array(json, "scale");
    for (int axis = 0; axis < 3; axis++)
        emit_decimal(json, NULL, axis < 2 ? step : 100 * level * LEVELS_PER_UNIT, 7);
    emit_array_end(json);
    emit_object_end(json);
}

static void write_placement(const Package *package, const Points *lamps, size_t side, Output *output)
{
    Emitter json = {.output = output};

    emit_object(&json, NULL);
    emit_point(&json, "start", to_unreal(package->mission->start));
    emit_decimal(&json, "yaw", -package->mission->yaw, 3);
    emit_point(&json, "goal", to_unreal(package->mission->goal));
    emit_array(&json, "lamps");
    for (size_t i = 0; i < lamps->count; i++)
        emit_point(&json, NULL, to_unreal(lamps->items[i]));
    emit_array_end(&json);
    if (side)
        emit_landscape(&json, package->world, side);
    emit_object_end(&json);
    output_char(output, '\n');
}

static const char how_to_load_a_landscape[] =
    "1. In Landscape mode, choose Import from File, and `heightmap.png`. Leave Flip Y Axis off.\n"
    "2. Give it the `landscape.scale` of `placement.json`, and `landscape.centre` as its location. Once imported,\n"
    "   the actor must stand at `landscape.actor_location`.\n"
    "3. Make a material from `ground.png`, with one tile every 400 cm.\n";

static const char how_to_load_objects[] =
    "4. Import `world.obj`, which has the objects, at a scale of 1 and at the origin. Set its Collision Complexity to\n"
    "   Use Complex Collision As Simple.\n";

static const char how_to_load_a_mesh[] =
    "1. Import `world.obj` at a scale of 1, with Combine Meshes on and Generate Missing Collision off.\n"
    "2. In the static mesh, set Collision Complexity to Use Complex Collision As Simple, or the world is solid.\n"
    "3. Place it at the origin, and a point light at each of the `lamps` of `placement.json`, if it has any.\n";

bool export_unreal(const World *world, Run *run, Output *output)
{
    size_t side = world->traits & TRAIT_GROUND ? landscape_side(world->ground.field.samples) : 0;
    Package package;
    Points lamps;

    if (!package_begin(world, output, &package) || !lamps_place(world, MAX_LAMPS, run, &lamps))
        return false;
    if (side) {
        heightmap_png_write(world, side, run, package_open(&package, "heightmap.png", world->solids.count ? 0.1 : 0.9));
        ground_texture_write(world, run, package_open(&package, "ground.png", world->solids.count ? 0.15 : 1));
    }
    if (!side || world->solids.count) {
        package_add_materials(&package, "", 0.2);
        if (!run->failed)
            obj_write(&package.visual_mesh, (ObjOptions){.material_file = "materials.mtl", .centimetres = true},
                      package_open(&package, "world.obj", 1));
    }
    write_placement(&package, &lamps, side, package_open(&package, "placement.json", 1));
    output_format(package_open_readme(&package, "Unreal Engine"),
                  "%s%s\nIn Unreal, a point (x, y, z) of `world.json` is at 100 (x, -y, z), and a yaw is negated.\n"
                  "`placement.json` has the `start`, its `yaw` and the `goal` in those terms.\n",
                  side ? how_to_load_a_landscape : how_to_load_a_mesh,
                  side && world->solids.count ? how_to_load_objects : "");
    return package_end(&package);
}
