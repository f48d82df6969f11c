/* The open ground of a terrain world. */
#ifndef ENGINE_WORLD_GROUND_H
#define ENGINE_WORLD_GROUND_H

#include "engine/geometry/bitmap.h"
#include "engine/geometry/heightfield/heightfield.h"

/* Near a route, the mesh stays within this many metres of the height field. Routes are checked with a margin for
 * that. */
#define ROUTE_MESH_ERROR 0.02

typedef enum Roughness {
    ROUGHNESS_LOW,
    ROUGHNESS_SEMI,
    ROUGHNESS_HIGH,
    ROUGHNESS_CLASSES,
} Roughness;

typedef struct Ground {
    Heightfield field;
    Bitmap rougher[2]; /* the samples above ROUGHNESS_LOW and above ROUGHNESS_SEMI, after bitmap_close */
    double border;     /* m: the width of the strip along each edge in which no mission starts or ends */
    double mesh_error; /* m */
} Ground;

static inline Roughness ground_roughness(const Ground *ground, size_t column, size_t row)
{
    return (Roughness)(bitmap_get(&ground->rougher[0], column, row) + bitmap_get(&ground->rougher[1], column, row));
}

/* Returns the width of the border in samples. */
static inline size_t ground_border_samples(const Ground *ground)
{
    return (size_t)ceil(ground->border / ground->field.spacing - 1e-9);
}

#endif
