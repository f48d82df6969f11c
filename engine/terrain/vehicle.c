#include "engine/terrain/vehicle.h"

static Ride ride(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to, bool stop_if_unsafe)
{
    Vec3 way = vec_flat(vec_sub(to, from)), ahead = vec_unit(way), left = {-ahead.y, ahead.x, 0};
    double half = robot->radius * M_SQRT1_2, stride = vehicle_step_length(robot), grade = grade_of(robot->max_slope);
    size_t poses = (size_t)ceil(vec_length(way) / greater(stride / 2, field->spacing / 2));
    Ride worst = {0};

    for (size_t pose = 0;
         pose <= poses
         && (!stop_if_unsafe || (greater(worst.pitch, worst.roll) <= grade && worst.step <= robot->max_step));
         pose++) {
        Vec3 centre = vec_step(from, way, (double)pose / (double)poses);
        double wheels[2][2]; /* rear and front, right and left */
        for (int front = 0; front < 2; front++) {
            for (int side = 0; side < 2; side++) {
                Vec3 wheel = vec_step(vec_step(centre, ahead, front ? half : -half), left, side ? half : -half);
                wheels[front][side] = heightfield_height(field, wheel);
                double inward = heightfield_height(field, vec_step(wheel, ahead, front ? -stride : stride));
                worst.step = greater(worst.step, fabs(wheels[front][side] - inward));
            }
        }
        worst.pitch =
            greater(worst.pitch, fabs(wheels[1][0] + wheels[1][1] - wheels[0][0] - wheels[0][1]) / (4 * half));
        worst.roll = greater(worst.roll, fabs(wheels[0][1] + wheels[1][1] - wheels[0][0] - wheels[1][0]) / (4 * half));
    }
    return worst;
}

Ride vehicle_ride(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to)
{
    return ride(field, robot, from, to, false);
}

bool ride_stays_safe(const Heightfield *field, const Robot *robot, Vec3 from, Vec3 to)
{
    return ride_is_safe(ride(field, robot, from, to, true), robot);
}
