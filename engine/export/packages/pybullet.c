/* pybullet.zip: a static body in URDF. Without concave="yes", Bullet would use the mesh's convex hull, and a tunnel
 * would be solid. Bullet shows one colour for each link, so each material gets its own link. */
#include "engine/export/packages/package.h"
#include "engine/export/packages/visual_mesh.h"

static const char no_mass[] = "    <inertial><mass value=\"0\"/>"
                              "<inertia ixx=\"0\" ixy=\"0\" ixz=\"0\" iyy=\"0\" iyz=\"0\" izz=\"0\"/></inertial>\n";

static void write_joint(const char *link, Vec3 place, double yaw, Output *output)
{
    output_format(output,
                  "  <joint name=\"to_%s\" type=\"fixed\">\n"
                  "    <parent link=\"surface\"/><child link=\"%s\"/><origin xyz=\"%g %g %g\" rpy=\"0 0 %g\"/>\n"
                  "  </joint>\n",
                  link, link, XYZ(place), radians(yaw));
}

/* Writes a link's visual and closes the link. A link without a visual would show its collision shape, so the first
 * part's visual goes in the link that collides. */
static void write_visual(const Mesh *visual_mesh, const MeshPart *part, Output *output)
{
    Vec3 colour =
        visual_mesh_pattern(visual_mesh, part) != PATTERN_NONE ? (Vec3){1, 1, 1} : material_colour(&part->material);

    output_format(output,
                  "    <visual>\n"
                  "      <geometry><mesh filename=\"meshes/%s.obj\"/></geometry>\n"
                  "      <material name=\"%s\"><color rgba=\"%.3f %.3f %.3f 1\"/></material>\n"
                  "    </visual>\n"
                  "  </link>\n",
                  part->material.name, part->material.name, XYZ(colour));
}

static void write_body(const Package *package, Output *output)
{
    const Mesh *visual_mesh = &package->visual_mesh;

    output_format(
        output,
        "<?xml version=\"1.0\"?>\n<robot name=\"%s\">\n"
        "  <link name=\"surface\" concave=\"yes\">\n%s"
        "    <collision concave=\"yes\"><geometry><mesh filename=\"meshes/collision.obj\"/></geometry></collision>\n",
        package->world->kind, no_mass);
    for (size_t i = 0; i < visual_mesh->part_count; i++) {
        if (i)
            output_format(output, "  <link name=\"%s\">\n%s", visual_mesh->parts[i].material.name, no_mass);
        write_visual(visual_mesh, &visual_mesh->parts[i], output);
    }
    output_format(output, "  <link name=\"start\">\n%s  </link>\n", no_mass);
    write_joint("start", package->mission->start, package->mission->yaw, output);
    for (size_t i = 1; i < visual_mesh->part_count; i++)
        write_joint(visual_mesh->parts[i].material.name, (Vec3){0, 0, 0}, 0, output);
    output_text(output, "</robot>\n");
}

bool export_pybullet(const World *world, Run *run, Output *output)
{
    Package package;

    (void)run;
    if (!package_begin(world, output, &package))
        return false;
    package_add(&package, "meshes/collision.obj", export_collision_obj, 0.6);
    package_add_visuals(&package, "meshes/", 0.99);
    write_body(&package, package_open(&package, "world.urdf", 1));
    output_text(package_open_readme(&package, "PyBullet"),
                "    import pybullet\n"
                "    pybullet.connect(pybullet.GUI)\n"
                "    pybullet.setGravity(0, 0, -9.81)\n"
                "    world = pybullet.loadURDF(\"world.urdf\", useFixedBase=True)\n"
                "    position, orientation = pybullet.getLinkState(world, 0)[:2]  # the start\n\n"
                "PyBullet keeps the meshes that it has loaded by their paths. To load another world from the same\n"
                "folder, first call `pybullet.setPhysicsEngineParameter(enableFileCaching=0)`.\n");
    return package_end(&package);
}
