/* webots.zip: a project for Webots R2023b or later, which uses metres with Z up. The project has only base nodes, so
 * Webots downloads nothing to open it. */
#include "engine/export/packages/package.h"
#include "engine/export/packages/visual_mesh.h"

enum {
    MAX_LAMPS = 40,    /* Webots allows 48 point lights, and the robot may need some */
    MAX_SAMPLES = 2049 /* along a side; the grid is text, and Webots makes a node for each number */
};

static void write_scene_setup(const Package *package, const Points *lamps, Output *output)
{
    const Mission *mission = package->mission;
    double yaw = radians(mission->yaw), eye = mission->travel == TRAVEL_DRIVE ? package->world->robot.height : 0;

    output_format(output,
                  "#VRML_SIM R2023b utf8\n\n"
                  "WorldInfo {\n  title \"Worldwell %s\"\n  basicTimeStep 8\n  coordinateSystem \"ENU\"\n}\n"
                  "Viewpoint {\n  position %g %g %g\n  orientation 0 0 1 %g\n  fieldOfView 1.3\n}\n"
                  "Background {\n  skyColor [ %s ]\n}\n"
                  "DEF START Pose {\n  translation %g %g %g\n  rotation 0 0 1 %g\n}\n"
                  "DEF GOAL Pose {\n  translation %g %g %g\n}\n",
                  package->world->kind, XYZ(vec_raise(mission->start, eye)), yaw,
                  lamps->count ? "0.2 0.2 0.2" : "0.62 0.74 0.88", XYZ(mission->start), yaw, XYZ(mission->goal));
    if (!lamps->count)
        output_format(output, "DirectionalLight {\n  direction %g %g %g\n  intensity 2.5\n}\n", XYZ(SUNLIGHT));
    for (size_t i = 0; i < lamps->count; i++)
        output_format(
            output,
            "PointLight {\n  location %.2f %.2f %.2f\n  color 1 0.94 0.82\n  intensity 20\n  attenuation 0 0 1\n"
            "  radius %g\n}\n",
            XYZ(lamps->items[i]), LAMP_RANGE);
}

static void write_surface(const Package *package, Output *output)
{
    output_text(output, "Solid {\n  children [\n");
    for (size_t i = 0; i < package->visual_mesh.part_count; i++)
        output_format(output, "    CadShape {\n      url [ \"meshes/%s.obj\" ]\n      castShadows FALSE\n    }\n",
                      package->visual_mesh.parts[i].material.name);
    output_format(
        output,
        "  ]\n  name \"%s\"\n  boundingObject Mesh {\n    url [ \"meshes/collision.obj\" ]\n  }\n  locked TRUE\n}\n",
        package->world->traits & TRAIT_GROUND ? "objects" : package->world->kind);
}

/* An ElevationGrid has its origin at its lowest x and y, so it is moved by half its side. */
static void write_ground(const World *world, Run *run, Output *output)
{
    const Heightfield *field = &world->ground.field;
    size_t samples = field->samples < MAX_SAMPLES ? field->samples : MAX_SAMPLES;
    double side = heightfield_side(field), spacing = side / ((double)samples - 1);

    output_format(output,
                  "Solid {\n  translation %g %g 0\n  children [\n    Shape {\n"
                  "      appearance PBRAppearance {\n"
                  "        baseColorMap ImageTexture {\n          url [ \"ground.png\" ]\n        }\n"
                  "        roughness 1\n        metalness 0\n"
                  "        textureTransform TextureTransform {\n          scale %g %g\n        }\n"
                  "      }\n"
                  "      geometry DEF GROUND ElevationGrid {\n"
                  "        xDimension %zu\n        yDimension %zu\n        xSpacing %.9f\n        ySpacing %.9f\n"
                  "        height [\n",
                  -side / 2, -side / 2, side / TEXTURE_SIDE, side / TEXTURE_SIDE, samples, samples, spacing, spacing);
    export_stage(run, 1);
    for (size_t row = 0; row < samples && run_poll(run, (double)row / (double)samples); row++)
        for (size_t column = 0; column < samples; column++)
            output_format(output, "%.4f%s", heightfield_resample(field, samples, column, row),
                          column + 1 < samples ? " " : "\n");
    output_format(output,
                  "        ]\n      }\n      castShadows FALSE\n    }\n  ]\n"
                  "  name \"%s\"\n  boundingObject USE GROUND\n  locked TRUE\n}\n",
                  world->kind);
}

bool export_webots(const World *world, Run *run, Output *output)
{
    bool has_meshes = !(world->traits & TRAIT_GROUND) || world->solids.count;
    Package package;
    Points lamps;

    if (!package_begin(world, output, &package) || !lamps_place(world, MAX_LAMPS, run, &lamps))
        return false;
    if (world->traits & TRAIT_GROUND)
        ground_texture_write(world, run, package_open(&package, "worlds/ground.png", 0.1));
    if (has_meshes) {
        package_add(&package, "worlds/meshes/collision.obj", export_collision_obj, 0.6);
        package_add_visuals(&package, "worlds/meshes/", 0.99);
    }

    Output *scene = package_open(&package, "worlds/world.wbt", 1);
    write_scene_setup(&package, &lamps, scene);
    if (world->traits & TRAIT_GROUND)
        write_ground(world, run, scene);
    if (has_meshes)
        write_surface(&package, scene);
    output_text(
        package_open_readme(&package, "Webots"),
        "It needs Webots R2023b or later:\n\n"
        "    webots worlds/world.wbt\n\n"
        "The nodes `START` and `GOAL` mark the mission. Give your robot the translation and rotation of `START`.\n");
    return package_end(&package);
}
