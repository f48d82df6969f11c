/* gazebo.zip: SDFormat 1.7, which Gazebo Classic 11 and every later Gazebo read. Terrain is also written as a mesh,
 * because a heightmap has only 8 bits in Classic, and DART's default collision detector ignores it. The world has no
 * <plugin> element, so Gazebo loads its default plugins. */
#include "engine/export/packages/package.h"

enum {
    MAX_LAMPS = 64
};

static void write_lights(const Points *lamps, Output *output)
{
    output_format(
        output, "    <scene><ambient>0.4 0.4 0.4 1</ambient><background>%s 1</background><grid>false</grid></scene>\n",
        lamps->count ? "0 0 0" : "0.62 0.74 0.88");
    if (!lamps->count)
        output_format(output,
                      "    <light name=\"sun\" type=\"directional\">\n"
                      "      <cast_shadows>true</cast_shadows><direction>%g %g %g</direction>\n"
                      "      <diffuse>0.9 0.88 0.82 1</diffuse><specular>0.1 0.1 0.1 1</specular>\n"
                      "    </light>\n",
                      XYZ(SUNLIGHT));
    for (size_t i = 0; i < lamps->count; i++)
        output_format(output,
                      "    <light name=\"lamp_%zu\" type=\"point\">\n"
                      "      <pose>%.2f %.2f %.2f 0 0 0</pose><cast_shadows>false</cast_shadows>\n"
                      "      <diffuse>1 0.94 0.82 1</diffuse><specular>0.1 0.1 0.1 1</specular>\n"
                      "      <attenuation><range>%g</range><constant>0.8</constant><linear>0.05</linear>"
                      "<quadratic>0.02</quadratic></attenuation>\n"
                      "    </light>\n",
                      i, XYZ(lamps->items[i]), LAMP_RANGE);
}

static void write_world(const Package *package, const Points *lamps, Output *output)
{
    const Mission *mission = package->mission;

    output_text(output, "<?xml version=\"1.0\"?>\n<sdf version=\"1.7\">\n  <world name=\"worldwell\">\n");
    write_lights(lamps, output);
    output_format(output,
                  "    <frame name=\"start\"><pose>%g %g %g 0 0 %g</pose></frame>\n"
                  "    <frame name=\"goal\"><pose>%g %g %g 0 0 0</pose></frame>\n"
                  "    <model name=\"%s\">\n"
                  "      <static>true</static>\n"
                  "      <link name=\"surface\">\n"
                  "        <collision "
                  "name=\"collision\"><geometry><mesh><uri>meshes/collision.obj</uri></mesh></geometry></collision>\n",
                  XYZ(mission->start), radians(mission->yaw), XYZ(mission->goal), package->world->kind);
    for (size_t i = 0; i < package->visual_mesh.part_count; i++) {
        const char *name = package->visual_mesh.parts[i].material.name;
        output_format(
            output, "        <visual name=\"%s\"><geometry><mesh><uri>meshes/%s.obj</uri></mesh></geometry></visual>\n",
            name, name);
    }
    output_text(output, "      </link>\n    </model>\n  </world>\n</sdf>\n");
}

bool export_gazebo(const World *world, Run *run, Output *output)
{
    Package package;
    Points lamps;

    if (!package_begin(world, output, &package) || !lamps_place(world, MAX_LAMPS, run, &lamps))
        return false;
    package_add(&package, "meshes/collision.obj", export_collision_obj, 0.6);
    package_add_visuals(&package, "meshes/", 0.99);
    write_world(&package, &lamps, package_open(&package, "world.sdf", 1));
    output_text(package_open_readme(&package, "Gazebo"),
                "From this folder:\n\n"
                "    gz sim world.sdf        # Fortress: ign gazebo world.sdf; Classic: gazebo world.sdf\n\n"
                "The frames `start` and `goal` mark the mission. To add a robot, put this inside `<world>`:\n\n"
                "    <include><uri>your_robot</uri><pose relative_to=\"start\">0 0 0.2 0 0 0</pose></include>\n");
    return package_end(&package);
}
