/* How the robot sits on the ground. It has four wheels, at the corners of a square inscribed in its circle. */
#ifndef ENGINE_TERRAIN_VEHICLE_H
#define ENGINE_TERRAIN_VEHICLE_H

#include "engine/geometry/heightfield/heightfield.h"
#include "engine/world/robot.h"

/* The largest absolute pitch, roll and step along a drive. */
typedef struct Ride {
    double pitch, roll; /* rise over run */
    double step;        /* m: the height change under a wheel within one step length */
} Ride;

/* Returns the distance over which a step is measured, in metres. It is about a wheel's radius. */
static inline double vehicle_step_length(const Robot *robot)
{
    return robot->radius / 4;
}

/* Measures a straight drive between two points, which must differ in x or y. */
Ride vehicle_ride(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to);

static inline bool ride_is_safe(Ride ride, const Robot *robot)
{
    return greater(ride.pitch, ride.roll) <= grade_of(robot->max_slope) && ride.step <= robot->max_step;
}

/* Whether a straight drive is safe. This stops at the first place that is not. */
bool ride_stays_safe(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to);

#endif
