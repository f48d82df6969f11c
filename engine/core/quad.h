/* Vectors of four, such as the samples of a pixel or the coordinates of a point.
 * Include it in place of simd.h, whose vectors it fixes at four lanes whatever the instruction set. */
#ifndef ENGINE_CORE_QUAD_H
#define ENGINE_CORE_QUAD_H

#undef LANES
#define LANES 4
#ifdef __SSE2__
#define NATIVE(operation) _mm_##operation
#endif

#include "engine/core/simd.h"

KERNEL float quad_sum(Floats quad)
{
    return (quad[0] + quad[1]) + (quad[2] + quad[3]);
}

/* Drops the fractions of numbers that are not negative. */
KERNEL Floats quad_whole(Floats quad)
{
    return lanes_to_float(lanes_truncate(quad));
}

#endif
