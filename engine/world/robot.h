/* The robot that a world's missions must suit. */
#ifndef ENGINE_WORLD_ROBOT_H
#define ENGINE_WORLD_ROBOT_H

#include "engine/spec/table.h"

typedef enum Travel {
    TRAVEL_DRIVE,
    TRAVEL_FLY,
} Travel;

/* The robot is modelled as an upright cylinder when it drives, and as a ball when it flies. */
typedef struct Robot {
    double radius, height; /* m */
    double max_slope;      /* degrees */
    double max_step;       /* m */

    /* Only generators read these, and a stored world does not keep them. Both may be SPEC_ABSENT. */
    int64_t preset, travel;
} Robot;

extern const char *const robot_names[], *const travel_names[];
extern const SpecGuess robot_guesses[], travel_guesses[];

/* If the robot has a preset, gives each of its absent fields the preset's value. */
void robot_apply_preset(Robot *robot);

static inline bool robot_flies(const Robot *robot)
{
    return robot->travel == TRAVEL_FLY;
}

/* The field table of a spec's `robot`. Kinds differ only in the default radius. */
/* clang-format off */
#define ROBOT_FIELDS(default_radius) {                                                                                 \
    {SPEC_FIELD(Robot, preset, SPEC_CHOICE), .added = true, .tailors = true, .choices = robot_names,                   \
     .guesses = robot_guesses, .help = "A known robot, which sets the other fields unless they are given."},           \
    {SPEC_FIELD(Robot, travel, SPEC_CHOICE), .added = true, .choices = travel_names, .guesses = travel_guesses,        \
     .help = "How every mission travels. A robot with legs drives too. If absent, as is usual for the kind."},         \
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
