#include "engine/export/packages/package.h"

#include <assert.h>
#include <string.h>

#include "engine/export/meshes/obj.h"
#include "engine/export/packages/visual_mesh.h"

bool package_begin(const World *world, Output *output, Package *package)
{
    *package =
        (Package){world, world_first_mission(world), output->run, output->run->scope, .zip = zip_begin(output, true)};
    if (package->zip)
        package_add(package, "world.json", export_world_json, 0.01);
    return package->zip && !package->run->failed;
}

Output *package_open(Package *package, const char *name, double end)
{
    run_narrow_scope(package->run, package->scope, end);
    return zip_entry(package->zip, "", name, "");
}

void package_add(Package *package, const char *name, Exporter *write, double end)
{
    if (!package->run->failed)
        write(package->world, package->run, package_open(package, name, end));
}

static void write_material(const Mesh *visual_mesh, const MeshPart *part, Output *output)
{
    bool textured = visual_mesh_pattern(visual_mesh, part) != PATTERN_NONE;
    Vec3 colour = textured ? (Vec3){1, 1, 1} : material_colour(&part->material);

    output_format(output, "newmtl %s\nKa %.3f %.3f %.3f\nKd %.3f %.3f %.3f\nKs 0 0 0\n", part->material.name,
                  XYZ(colour), XYZ(colour));
    if (textured)
        output_format(output, "map_Kd %s.png\n", part->material.name);
    output_char(output, '\n');
}

void package_add_textures(Package *package, const char *folder, double end)
{
    const Mesh *visual_mesh = &package->visual_mesh;
    Run *run = package->run;

    assert(!*folder || folder[strlen(folder) - 1] == '/');
    run_narrow_scope(run, package->scope, end);
    if (!export_stage(run, 1) || !visual_mesh_make(package->world, run, &package->visual_mesh)) {
        package->visual_mesh = (Mesh){0};
        return;
    }

    for (const MeshPart *part = visual_mesh->parts; part < visual_mesh->parts + visual_mesh->part_count; part++)
        if (visual_mesh_pattern(visual_mesh, part) != PATTERN_NONE)
            visual_mesh_write_texture(package->world, visual_mesh, part, run,
                                      zip_entry(package->zip, folder, part->material.name, ".png"));
}

void package_add_materials(Package *package, const char *folder, double end)
{
    const Mesh *visual_mesh = &package->visual_mesh;

    package_add_textures(package, folder, end);

    Output *material_file = zip_entry(package->zip, folder, "materials", ".mtl");
    for (size_t i = 0; i < visual_mesh->part_count; i++)
        write_material(visual_mesh, &visual_mesh->parts[i], material_file);
}

void package_add_visuals(Package *package, const char *folder, double end)
{
    const Mesh *visual_mesh = &package->visual_mesh;
    double start = mix((package->run->stage_end - package->scope.start) / package->scope.size, end, 0.2);

    package_add_materials(package, folder, start);
    for (size_t i = 0; i < visual_mesh->part_count; i++) {
        const MeshPart *part = &visual_mesh->parts[i];

        run_narrow_scope(
            package->run, package->scope,
            mix(start, end,
                (double)(part->first_triangle + part->triangle_count) / (double)visual_mesh->triangle_count));
        obj_write(visual_mesh, (ObjOptions){part, .material_file = "materials.mtl"},
                  zip_entry(package->zip, folder, part->material.name, ".obj"));
    }
}

Output *package_open_readme(Package *package, const char *simulator)
{
    const Mission *mission = package->mission;
    Output *output = package_open(package, "README.md", 1);

    output_format(
        output,
        "# A Worldwell %s world for %s\n\n"
        "`world.json` has its spec, missions and ground truth, in metres with Z up. The first mission starts %s\n"
        "at (%g, %g, %g), facing %g degrees (%g rad) counter-clockwise from +X.\n\n",
        package->world->kind, simulator, mission->travel == TRAVEL_FLY ? "in the air" : "on the floor",
        XYZ(mission->start), mission->yaw, radians(mission->yaw));
    return output;
}

bool package_end(Package *package)
{
    return export_stage(package->run, 1) && zip_end(package->zip);
}
