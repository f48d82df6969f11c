/* nav2.zip: the occupancy map, and Nav2 parameters for the robot's radius and the first mission's start. */
#include "engine/export/packages/package.h"

/* ROS reads a number without a decimal point as an integer, and refuses it where it expects a double. */
static void write_double(const char *key, double value, Output *output)
{
    value = thousandths(value);
    output_format(output, "%s: %.3f%s\n", key, value, value == floor(value) ? ".0" : "");
}

static void write_parameters(const Package *package, Output *output)
{
    static const char *const costmaps[] = {"global_costmap", "local_costmap"};
    const Mission *mission = package->mission;

    output_text(output, "map_server:\n  ros__parameters:\n    yaml_filename: map.yaml\n\n"
                        "amcl:\n  ros__parameters:\n    set_initial_pose: true\n    initial_pose:\n");
    write_double("      x", mission->start.x, output);
    write_double("      y", mission->start.y, output);
    write_double("      z", 0, output);
    write_double("      yaw", radians(mission->yaw), output);
    for (size_t i = 0; i < COUNT_OF(costmaps); i++) {
        output_format(output, "\n%s:\n  %s:\n    ros__parameters:\n", costmaps[i], costmaps[i]);
        write_double("      robot_radius", package->world->robot.radius, output);
    }
}

bool export_nav2(const World *world, Run *run, Output *output)
{
    Package package;

    (void)run;
    if (!package_begin(world, output, &package))
        return false;
    package_add(&package, "map.pgm", export_map_pgm, 0.99);
    package_add(&package, "map.yaml", export_map_yaml, 1);
    write_parameters(&package, package_open(&package, "params.yaml", 1));
    output_format(
        package_open_readme(&package, "Nav2"),
        "The frame `map` is the world's own, as in every other package. Merge `params.yaml`, which has the start\n"
        "and the robot's radius, into your robot's parameters. Then, from this folder:\n\n"
        "    ros2 launch nav2_bringup bringup_launch.py map:=$PWD/map.yaml params_file:=YOUR_PARAMETERS\n"
        "    ros2 action send_goal /navigate_to_pose nav2_msgs/action/NavigateToPose \\\n"
        "        '{pose: {header: {frame_id: map}, pose: {position: {x: %g, y: %g}}}}'\n",
        package.mission->goal.x, package.mission->goal.y);
    return package_end(&package);
}
