/* A world's measured difficulty, and the parts that it is made of. docs/difficulty.md defines each. */
#ifndef ENGINE_DIFFICULTY_SCORE_H
#define ENGINE_DIFFICULTY_SCORE_H

#include "engine/world/world.h"

#define SENSOR_RANGE 10.0 /* m: the LiDAR range that the score assumes; fixed, so `scans` cannot change a world */

/* Each part is at least 0. Its unit is chosen so that its usual values are above 1. */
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

/* Returns Parts with every part set to NAN, which means that the kind does not use that part. */
Parts parts_none(void);

/* difficulty = offset + the sum of weight * ln(1 + part), clamped to the range 0 to 10. */
typedef struct Scale {
    double offset;
    Parts weights;
} Scale;

extern const Scale tunnel_scale, cave_scale, indoor_scale, terrain_scale;

/* Sets the world's `score`, and inserts the difficulty and its parts at the start of the `metrics` that the kind has
 * written. */
bool score_record(const Parts *parts, const Scale *scale, Run *run, World *world);

static inline double score_difficulty(const World *world)
{
    return clamp(world->score, 0, 10);
}

#endif
