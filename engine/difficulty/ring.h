/* A horizontal ring of rays, like one scan of a planar LiDAR, that reaches out to SENSOR_RANGE. ring.c casts rings, and
 * route_parts.c measures parts of the difficulty with them. */
#ifndef ENGINE_DIFFICULTY_RING_H
#define ENGINE_DIFFICULTY_RING_H

#include "engine/difficulty/score.h"
#include "engine/world/occupancy.h"

enum {
    RING_RAYS = 16 /* counter-clockwise from straight ahead */
};

typedef struct Ring {
    double ranges[RING_RAYS];     /* m */
    double wall_sines[RING_RAYS]; /* on a mesh only: the sine of the horizontal angle between the wall and `ahead` */
} Ring;

/* Casts a ring from the position `sensor`. `ahead` is a horizontal unit vector. */
typedef Ring RingCaster(const void *scene, Vec3 sensor, Vec3 ahead);

RingCaster ring_on_mesh; /* the scene is a MeshIndex */
RingCaster ring_on_map;  /* the scene is an Occupancy, and the sensor's height is ignored */

/* m */
double ring_mean_range(const Ring *ring);

/* Sets the parts that are measured along the first mission's route: clearance, visibility, dispersion, width,
 * tortuosity and look_alikes. In a world with TRAIT_ENCLOSED, it also sets roughness. */
void parts_along_route(const World *world, RingCaster *cast, const void *scene, Parts *parts);

#endif
