/* A world's measured difficulty, and the parts that it is made of. docs/difficulty.md defines each. */
#ifndef ENGINE_DIFFICULTY_SCORE_H
#define ENGINE_DIFFICULTY_SCORE_H

#include "engine/world/world.h"

#define SENSOR_RANGE 10.0 /* m: of the LiDAR that the score has in mind; `scans` must not change a world */

/* Each is at least 0, and in a unit that puts its usual values above 1. */
/* clang-format off */
#define PARTS(X)                                                                                                       \
    X(clearance) X(visibility) X(dispersion) X(width) X(tortuosity) X(look_alikes) X(loops) X(dead_ends) X(size)       \
    X(surface) X(rooms) X(openness) X(clutter) X(slope) X(roughness) X(blocked_lines)
/* clang-format on */

typedef struct Parts {
#define X(name) double name;
    PARTS(X)
#undef X
} Parts;

/* With every part NAN, which means that the kind has no use for it. */
Parts parts_none(void);

/* difficulty = offset + the sum of weight * ln(1 + part), kept within 0 to 10. */
typedef struct Scale {
    double offset;
    Parts weights;
} Scale;

extern const Scale tunnel_scale, cave_scale, indoor_scale, terrain_scale;

/* Sets the world's `score`, and puts the difficulty and its parts ahead of the `metrics` that the kind has written. */
bool score_record(const Parts *parts, const Scale *scale, Run *run, World *world);

static inline double score_difficulty(const World *world)
{
    return clamp(world->score, 0, 10);
}

#endif
