/* The open ground of a terrain world. */
#ifndef ENGINE_WORLD_GROUND_H
#define ENGINE_WORLD_GROUND_H

#include "engine/geometry/bitmap.h"
#include "engine/geometry/heightfield/heightfield.h"

/* m: a mesh keeps this close to the ground that routes pass over, and routes leave that much room for it. */
#define ROUTE_MESH_ERROR 0.02

typedef enum Roughness {
    ROUGHNESS_LOW,
    ROUGHNESS_SEMI,
    ROUGHNESS_HIGH,
    ROUGHNESS_CLASSES,
} Roughness;

typedef struct Ground {
    Heightfield field;
    Bitmap rougher[2]; /* the samples rougher than low, and than semi, after closing */
    double border;     /* m along each edge that missions neither start nor end in */
    double mesh_error; /* m */
} Ground;

static inline Roughness ground_roughness(const Ground *ground, size_t column, size_t row)
{
    return (Roughness)(bitmap_get(&ground->rougher[0], column, row) + bitmap_get(&ground->rougher[1], column, row));
}

/* How many rows the border takes on each side. */
static inline size_t ground_border_samples(const Ground *ground)
{
    return (size_t)ceil(ground->border / ground->field.spacing - 1e-9);
}

#endif
