/* The positions of a brick's samples as SIMD vectors, for the kernels that compute their distances. */
#ifndef ENGINE_GEOMETRY_FIELD_BRICK_LANES_H
#define ENGINE_GEOMETRY_FIELD_BRICK_LANES_H

#include "engine/core/simd.h"
#include "engine/geometry/field/field.h"

enum {
    VECTORS = BRICK_SAMPLES / LANES,
    VECTORS_PER_LAYER = BRICK_LAYER / LANES,
};

typedef struct BrickLanes {
    Floats x[VECTORS_PER_LAYER], y[VECTORS_PER_LAYER];
    float cell;
    Vec3f origin;
} BrickLanes;

KERNEL BrickLanes brick_lanes_for(const BrickRequest *request)
{
    BrickLanes lanes = {.cell = (float)request->cell, .origin = vec_narrow(request->origin)};

    for (int i = 0; i < VECTORS_PER_LAYER; i++) {
        lanes.x[i] = lanes_to_float((lanes_index() + i * LANES) & (BRICK_SIDE - 1)) * lanes.cell;
        lanes.y[i] = lanes_to_float((lanes_index() + i * LANES) / BRICK_SIDE) * lanes.cell;
    }
    return lanes;
}

/* Returns the positions of one vector of samples, in metres from the brick's origin. Unlike world coordinates, these
 * stay precise far from the world's origin. */
KERNEL Vec3s brick_lanes_position(const BrickLanes *lanes, int vector)
{
    unsigned within = (unsigned)vector % VECTORS_PER_LAYER, layer = (unsigned)vector / VECTORS_PER_LAYER;

    return (Vec3s){lanes->x[within], lanes->y[within], lanes_of((float)layer * lanes->cell)};
}

KERNEL Vec3s brick_lanes_to_world(const BrickLanes *lanes, Vec3s at)
{
    return (Vec3s){at.x + lanes->origin.x, at.y + lanes->origin.y, at.z + lanes->origin.z};
}

KERNEL void brick_lanes_fill(Floats vectors[VECTORS], float value)
{
    for (int i = 0; i < VECTORS; i++)
        vectors[i] = lanes_of(value);
}

KERNEL Vec3s lanes_broadcast(Vec3 a)
{
    return (Vec3s){lanes_of((float)a.x), lanes_of((float)a.y), lanes_of((float)a.z)};
}

#endif
