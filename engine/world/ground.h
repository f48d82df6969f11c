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
    bool fitted;       /* routes are planned in a way that suits small robots too (see engine/fitting.c); not stored */
} Ground;

static inline Roughness ground_roughness(const Ground *ground, size_t column, size_t row)
{
    return (Roughness)(bitmap_get(&ground->rougher[0], column, row) + bitmap_get(&ground->rougher[1], column, row));
}

/* Returns how many metres higher or lower than the height field a route must allow the mesh to be. */
static inline double ground_route_margin(const Ground *ground)
{
    return (ground->fitted ? lesser(ground->mesh_error, ROUTE_MESH_ERROR) : ROUTE_MESH_ERROR) + 0.001;
}

/* Returns the width of the border in samples. */
static inline size_t ground_border_samples(const Ground *ground)
{
    return (size_t)ceil(ground->border / ground->field.spacing - 1e-9);
}

#endif
