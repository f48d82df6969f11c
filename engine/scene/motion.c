/* Moves robots through a scene without dynamics. The robot has the body that routes are checked with (route.c), and
 * Embree takes no part, so a move ends at the same place on every processor. */
#include "engine/scene/motion.h"

#include <string.h>

#include "engine/world/route.h"

#define FINEST_STRIDE 0.01 /* m: a rise within this distance is a step, and not a slope */

/* Returns the height of the floor under the robot's top, or NaN if there is none within `depth` of its feet. */
static double floor_under(const World *world, Vec3 feet, double depth)
{
    double top = world->robot.height;

    if (world->traits & TRAIT_GROUND) {
        double half = heightfield_side(&world->ground.field) / 2;
        return fabs(feet.x) <= half && fabs(feet.y) <= half ? heightfield_height(&world->ground.field, feet) : NAN;
    }
    Hit floor = mesh_index_cast(&world->index, vec_raise(feet, top), vec_raise(feet, -depth));
    return floor.from_air ? feet.z + top - floor.distance : NAN;
}

/* Goes `*stride` metres along a direction, or less near a step, and sets `*stride` to that distance. Returns false, and
 * leaves the robot as it was, if something is in the way.
 *
 * Over any stretch, a robot that drives may rise or fall by its `max_step` plus what its `max_slope` allows. `climb`
 * keeps the part of that step which is used up. */
static bool advance(WwRobot *robot, Vec3 direction, double *stride)
{
    const World *world = &robot->scene->world;
    double grade = grade_of(world->robot.max_slope), step = world->robot.max_step, climb[2] = {0};
    Vec3 from = robot_position(robot), to = vec_step(from, direction, *stride);

    while (!robot->flies) {
        to.z = floor_under(world, to, step + grade * *stride);
        if (fabs(to.z - from.z) <= step || *stride <= FINEST_STRIDE)
            break;
        *stride /= 2;
        to = vec_step(from, direction, *stride);
    }
    for (int i = 0; i < 2 && !robot->flies; i++)
        climb[i] = greater(robot->climb[i] + (i ? from.z - to.z : to.z - from.z) - grade * *stride, 0);
    if (isnan(to.z) || greater(climb[0], climb[1]) > step
        || !route_body_fits(world, robot->flies ? TRAVEL_FLY : TRAVEL_DRIVE, to))
        return false;
    memcpy(robot->position, &to, sizeof to);
    memcpy(robot->climb, climb, sizeof climb);
    return true;
}

bool robot_move(WwRobot *robot, double forward, double rise)
{
    const World *world = &robot->scene->world;
    Vec3 way = vec_raise(vec_scale(heading_of(robot->yaw), forward), robot->flies ? rise : 0);

    /* No move is longer than the world is wide, so that this loop ends even under the open sky. */
    double left = lesser(vec_length(way), vec_distance(world->bounds.min, world->bounds.max));

    while (left > 0) {
        double stride = lesser(left, world->robot.radius / 2);

        if (!advance(robot, vec_unit(way), &stride))
            return false;
        left -= stride;
    }
    return true;
}

/* Returns a horizontal axis of the robot, tilted to follow the floor. A building's floor is level. */
static Vec3 tilted_axis(const WwRobot *robot, Vec3 axis)
{
    const World *world = &robot->scene->world;
    double reach = world->robot.radius * M_SQRT1_2, depth = world->robot.max_step + world->robot.radius;

    if (robot->flies || world->traits & TRAIT_SOLIDS)
        return axis;
    double rise = floor_under(world, vec_step(robot_position(robot), axis, reach), depth)
                - floor_under(world, vec_step(robot_position(robot), axis, -reach), depth);
    return isnan(rise) ? axis : vec_unit(vec_raise(axis, rise / (2 * reach)));
}

void robot_axes(const WwRobot *robot, Vec3 axes[3])
{
    Vec3 level = heading_of(robot->yaw);

    axes[0] = tilted_axis(robot, level);
    axes[2] = vec_unit(vec_cross(axes[0], tilted_axis(robot, (Vec3){-level.y, level.x, 0})));
    axes[1] = vec_cross(axes[2], axes[0]);
}
