/* gazebo.zip: SDFormat 1.7, which Gazebo Classic 11 and every later Gazebo read. Terrain is also written as a mesh,
 * because a heightmap has only 8 bits in Classic, and DART's default collision detector ignores it. */
#include "engine/export/packages/package.h"

enum {
    MAX_LAMPS = 64
};

/* gz-sim loads its default systems only if the world names none, and those have no sensors. Fortress accepts these
 * names too. Classic reports that it cannot find them, and goes on. */
static const char plugins[] =
    "    <plugin filename=\"gz-sim-physics-system\" name=\"gz::sim::systems::Physics\"/>\n"
    "    <plugin filename=\"gz-sim-user-commands-system\" name=\"gz::sim::systems::UserCommands\"/>\n"
    "    <plugin filename=\"gz-sim-scene-broadcaster-system\" name=\"gz::sim::systems::SceneBroadcaster\"/>\n"
    "    <plugin filename=\"gz-sim-contact-system\" name=\"gz::sim::systems::Contact\"/>\n"
    "    <plugin filename=\"gz-sim-imu-system\" name=\"gz::sim::systems::Imu\"/>\n"
    "    <plugin filename=\"gz-sim-sensors-system\" name=\"gz::sim::systems::Sensors\">"
    "<render_engine>ogre2</render_engine></plugin>\n";

static const char classic_script[] =
    "#!/bin/sh\n"
    "# Starts Gazebo Classic on this world from any folder. The arguments, if any, replace the command `gazebo`.\n"
    "# Classic 11.1 looks for meshes in the current folder and on its resource path, but not beside the world's file.\n"
    "here=$(CDPATH='' cd -- \"$(dirname -- \"$0\")\" && pwd) || exit\n"
    "own=$(dirname \"$(command -v gzserver)\")/../share/gazebo-11\n"
    "export GAZEBO_RESOURCE_PATH=\"$here:${GAZEBO_RESOURCE_PATH:-$own}\"\n"
    "[ $# -gt 0 ] || set -- gazebo\n"
    "exec \"$@\" \"$here/world.sdf\"\n";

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
    output_text(output, plugins);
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
    output_text(package_open(&package, "classic.sh", 1), classic_script);
    output_text(
        package_open_readme(&package, "Gazebo"),
        "From any folder, where PACKAGE is the path of this one:\n\n"
        "    gz sim PACKAGE/world.sdf          # in Fortress: ign gazebo PACKAGE/world.sdf\n"
        "    sh PACKAGE/classic.sh             # Gazebo Classic 11\n"
        "    sh PACKAGE/classic.sh gzserver    # the same, with no window\n\n"
        "The world names the plugins that gz-sim needs for LiDARs, cameras, IMUs and contacts. Classic reports that\n"
        "it cannot load them, which does no harm.\n\n"
        "The frames `start` and `goal` mark the mission. To add a robot, put this inside `<world>`:\n\n"
        "    <include><uri>your_robot</uri><pose relative_to=\"start\">0 0 0.2 0 0 0</pose></include>\n");
    return package_end(&package);
}
