/* The actions, rewards and observations of the navigation task. They are here, and not in Python, because numpy would
 * take three times as long over them as the move and the rays take. */
#include "engine/scene/motion.h"

#define GOAL_REWARD 10.0
#define BLOCKED_REWARD (-0.1)

enum {
    TURN,
    FORWARD,
    UP,
    ACTIONS,
    GOAL_NUMBERS = 4,
};

static Vec3 offset_to_goal(const WwRobot *robot)
{
    return vec_sub((Vec3){robot->goal[0], robot->goal[1], robot->goal[2]}, robot_position(robot));
}

bool ww_navigation_move(const WwNavigation *task, WwRobot *robots, size_t count, const double *actions)
{
    for (size_t i = 0; i < ACTIONS * count; i++)
        if (isnan(actions[i]))
            return false;
    for (WwRobot *robot = robots; robot < robots + count; robot++, actions += ACTIONS) {
        double before = vec_length(offset_to_goal(robot));

        robot->yaw = remainder(robot->yaw + task->turn * clamp(actions[TURN], -1, 1), 360);
        robot->blocked =
            !robot_move(robot, task->stride * clamp(actions[FORWARD], -1, 1), task->stride * clamp(actions[UP], -1, 1));

        double after = vec_length(offset_to_goal(robot));
        robot->arrived = after <= task->goal_radius;
        robot->late = --robot->steps_left <= 0 && !robot->arrived;
        robot->reward = before - after + GOAL_REWARD * robot->arrived + BLOCKED_REWARD * robot->blocked;
    }
    return true;
}

static void observe_ranges(const WwNavigation *task, const WwRobot *robot, float *shares)
{
    const WwSensor *lidar = &task->lidar;
    double height = robot->flies ? 0 : task->mount * robot->scene->world.robot.height;
    Vec3 axes[3];
    Rays rays = {(const Vec3f *)lidar->directions, lidar->ray_count, lidar->reach, axes,
                 .origin = vec_raise(robot_position(robot), height)};

    robot_axes(robot, axes);
    tracer_cast(&robot->scene->tracer, &rays, shares, NULL);
    for (size_t i = 0; i < lidar->ray_count; i++)
        shares[i] /= lidar->reach;
}

static void observe_goal(const WwNavigation *task, const WwRobot *robot, float numbers[GOAL_NUMBERS])
{
    Vec3 offset = offset_to_goal(robot), bearing = heading_of(degrees(arc_tangent(offset.y, offset.x)) - robot->yaw);
    double scale = vec_length(offset) + task->lidar.reach;

    numbers[0] = (float)bearing.x;
    numbers[1] = (float)bearing.y;
    numbers[2] = (float)(vec_length(offset) / scale);
    numbers[3] = (float)(offset.z / scale);
}

void ww_navigation_observe(const WwNavigation *task, const WwRobot *robots, size_t count, float *observations)
{
    for (size_t i = 0; i < count; i++) {
        float *own = &observations[i * (task->lidar.ray_count + GOAL_NUMBERS)];

        observe_ranges(task, &robots[i], own);
        observe_goal(task, &robots[i], &own[task->lidar.ray_count]);
    }
}
