/* The robot that a world's missions must suit. */
#ifndef ENGINE_WORLD_ROBOT_H
#define ENGINE_WORLD_ROBOT_H

#include "engine/spec/table.h"

/* The robot is modelled as an upright cylinder when it drives, and as a ball when it flies. */
typedef struct Robot {
    double radius, height; /* m */
    double max_slope;      /* degrees */
    double max_step;       /* m */
} Robot;

/* The field table of a spec's `robot`. Kinds differ only in the default radius. */
/* clang-format off */
#define ROBOT_FIELDS(default_radius) {                                                                                 \
    {SPEC_FIELD(Robot, radius, SPEC_NUMBER), .unit = "m", .min = 0.05, .max = 5, .fallback = (default_radius),         \
     .help = "Radius of the cylinder that drives, or of the ball that flies."},                                        \
    {SPEC_FIELD(Robot, height, SPEC_NUMBER), .unit = "m", .min = 0.05, .max = 10, .fallback = "0.6",                   \
     .help = "Height of the robot when it drives."},                                                                   \
    {SPEC_FIELD(Robot, max_slope, SPEC_NUMBER), .unit = "degrees", .min = 1, .max = 60, .fallback = "30",              \
     .help = "Steepest ground that it drives on."},                                                                    \
    {SPEC_FIELD(Robot, max_step, SPEC_NUMBER), .unit = "m", .min = 0.01, .max = 2, .fallback = "0.15",                 \
     .help = "Tallest step that it climbs."},                                                                          \
    {0}}
/* clang-format on */

#endif
