/* Open ground is measured by rolling the robot's four wheels along straight lines. The lines are the same for every
 * world of one size, so the score does not depend on which missions were drawn. */
#include "engine/difficulty/measure.h"

#include <assert.h>

enum {
    LINES = 128,
    WHEELBASE = 6,     /* in strides: a whole number, so the rear wheels reuse the heights of the front wheels */
    MAX_STRIDES = 200, /* in one line, which is then 28 m long for the default robot */
};

typedef struct Totals {
    double poses, over_limit; /* the number of all poses, and of those beyond the robot's limits */
    double tilts, steps;      /* sums of squares, in units of the robot's limits */
    double blocked_lines;
} Totals;

static void roll_along(const World *world, Vec3 start, Vec3 stride, int strides, Totals *totals)
{
    const Robot *robot = &world->robot;
    Vec3 aside = vec_scale((Vec3){-stride.y, stride.x, 0}, WHEELBASE / 2.0);
    double left[MAX_STRIDES + 1], right[MAX_STRIDES + 1], over_limit = 0;
    double steepest = WHEELBASE * vec_length(stride) * grade_of(robot->max_slope); /* m: the allowed rise */

    assert(strides >= WHEELBASE && strides <= MAX_STRIDES);
    for (int i = 0; i <= strides; i++) {
        left[i] = heightfield_height(&world->ground.field, vec_add(vec_step(start, stride, i), aside));
        right[i] = heightfield_height(&world->ground.field, vec_sub(vec_step(start, stride, i), aside));
    }
    for (int front = WHEELBASE, rear = 0; front <= strides; front++, rear++) {
        double pitch = left[front] + right[front] - left[rear] - right[rear];
        double roll = left[front] + left[rear] - right[front] - right[rear];
        double tilt = greater(fabs(pitch), fabs(roll)) / 2 / steepest;
        double step = greater(fabs(left[front] - left[front - 1]), fabs(right[front] - right[front - 1]));

        totals->poses++;
        totals->tilts += square(tilt);
        totals->steps += square(step / robot->max_step);
        over_limit += tilt > 1 || step > robot->max_step;
    }
    totals->over_limit += over_limit;
    totals->blocked_lines += over_limit > 0;
}

bool measure_ground(Run *run, World *world)
{
    Random random = random_stream(0, "difficulty", 0);
    double half = heightfield_side(&world->ground.field) / 2 - world->ground.border;
    double stride = M_SQRT2 * world->robot.radius / WHEELBASE;
    int strides = (int)clamp(1.4 * half / stride, WHEELBASE, MAX_STRIDES);
    Totals totals = {0};

    for (int line = 0; line < LINES; line++) {
        Vec3 ahead = heading_of(180 * (line + 0.5) / LINES), reach = vec_scale(ahead, stride * strides / 2),
             middle = {0};

        middle.x = greater(0, half - fabs(reach.x)) * random_between(&random, -1, 1);
        middle.y = greater(0, half - fabs(reach.y)) * random_between(&random, -1, 1);
        roll_along(world, vec_sub(middle, reach), vec_scale(ahead, stride), strides, &totals);
    }

    Parts parts = parts_none();
    parts.slope = 100 * sqrt(totals.tilts / totals.poses);
    parts.roughness = 100 * sqrt(totals.steps / totals.poses);
    parts.clutter = 100 * totals.over_limit / totals.poses;
    parts.blocked_lines = 100 * totals.blocked_lines / LINES;
    return score_record(&parts, &terrain_scale, run, world);
}
