/* The robots that a spec can name. docs/robots.md gives the source of each figure. */
#include "engine/world/robot.h"

/* Name, radius, height, max_slope, max_step and travel. Specs keep these numbers, so never change one. */
/* clang-format off */
#define ROBOTS(X)                                                                                                      \
    X(turtlebot3, 0.12, 0.2,  10, 0.01, DRIVE)                                                                         \
    X(jackal,     0.34, 0.25, 25, 0.06, DRIVE)                                                                         \
    X(husky,      0.6,  0.39, 30, 0.13, DRIVE)                                                                         \
    X(go2,        0.39, 0.4,  30, 0.15, DRIVE)                                                                         \
    X(spot,       0.61, 0.84, 30, 0.3,  DRIVE)                                                                         \
    X(anymal,     0.54, 0.89, 30, 0.25, DRIVE)                                                                         \
    X(humanoid,   0.31, 1.81, 20, 0.2,  DRIVE)                                                                         \
    X(loader,     1.73, 2.1,  15, 0.2,  DRIVE)                                                                         \
    X(car,        2.47, 1.43, 20, 0.14, DRIVE)                                                                         \
    X(drone,      0.38, 0.3,  30, 0.15, FLY)
/* clang-format on */

#define NAME(name, ...) #name,
#define PRESET(name, radius, height, slope, step, way) {radius, height, slope, step, .travel = TRAVEL_##way},

const char *const robot_names[] = {ROBOTS(NAME) NULL};
const char *const travel_names[] = {[TRAVEL_DRIVE] = "drive", [TRAVEL_FLY] = "fly", NULL};

const SpecGuess robot_guesses[] = {
    {"quadcopter", "use drone"},
    {"quadrotor", "use drone"},
    {"uav", "use drone"},
    {"quadruped", "use go2, spot or anymal"},
    {0},
};

const SpecGuess travel_guesses[] = {{"walk", "a robot with legs drives too, so use drive"}, {0}};

void robot_apply_preset(Robot *robot)
{
    static const Robot presets[] = {ROBOTS(PRESET)};

    if (robot->preset == SPEC_ABSENT)
        return;

    const Robot *preset = &presets[robot->preset];
    choose_number(&robot->radius, preset->radius);
    choose_number(&robot->height, preset->height);
    choose_number(&robot->max_slope, preset->max_slope);
    choose_number(&robot->max_step, preset->max_step);
    choose_integer(&robot->travel, preset->travel);
}
