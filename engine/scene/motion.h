/* A robot's movement through a scene. */
#ifndef ENGINE_SCENE_MOTION_H
#define ENGINE_SCENE_MOTION_H

#include "engine/scene/scene.h"

static inline Vec3 robot_position(const WwRobot *robot)
{
    return (Vec3){robot->position[0], robot->position[1], robot->position[2]};
}

/* Moves the robot by `forward` metres along its heading and, if it flies, `rise` metres up. Returns false if something
 * stopped it on the way. */
bool robot_move(WwRobot *robot, double forward, double rise);

/* Finds which ways are ahead, left and up for the robot. One that drives tilts with the floor. */
void robot_axes(const WwRobot *robot, Vec3 axes[3]);

#endif
