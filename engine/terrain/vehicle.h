/* How the robot sits on the ground: as four wheels on a square whose corners touch its circle. */
#ifndef ENGINE_TERRAIN_VEHICLE_H
#define ENGINE_TERRAIN_VEHICLE_H

#include "engine/geometry/heightfield/heightfield.h"
#include "engine/world/robot.h"

/* The worst that the robot meets, each as a magnitude. */
typedef struct Ride {
    double pitch, roll; /* rise over run */
    double step;        /* m that the ground under a wheel rises or falls within one step length */
} Ride;

/* m: about a wheel's radius. */
static inline double vehicle_step_length(const Robot *robot)
{
    return robot->radius / 4;
}

/* Driving straight from one point to another, which must differ in plan. */
Ride vehicle_ride(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to);

static inline bool ride_is_safe(Ride ride, const Robot *robot)
{
    return greater(ride.pitch, ride.roll) <= grade_of(robot->max_slope) && ride.step <= robot->max_step;
}

#endif
