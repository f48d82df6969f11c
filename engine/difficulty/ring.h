/* What a level ring of rays sees from one place, out to SENSOR_RANGE. */
#ifndef ENGINE_DIFFICULTY_RING_H
#define ENGINE_DIFFICULTY_RING_H

#include "engine/world/occupancy.h"

enum {
    RING_RAYS = 16 /* counter-clockwise from straight ahead */
};

typedef struct Ring {
    double ranges[RING_RAYS];     /* m */
    double wall_sines[RING_RAYS]; /* on a mesh: the sine of the angle in plan between the wall and the way ahead */
} Ring;

/* `ahead` is level and of unit length. */
typedef Ring RingCaster(const void *scene, Vec3 sensor, Vec3 ahead);

RingCaster ring_on_mesh; /* the scene is a MeshIndex */
RingCaster ring_on_map;  /* the scene is an Occupancy; the eye's height does not count */

/* m */
double ring_mean_range(const Ring *ring);

#endif
