/* SIMD vectors of four floats, such as the samples of a pixel or the coordinates of a point. Include this file instead
 * of simd.h. It fixes the vectors of simd.h at four lanes for every instruction set. */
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

/* Rounds each lane down to a whole number. The lanes must not be negative. */
KERNEL Floats quad_floor(Floats quad)
{
    return lanes_to_float(lanes_truncate(quad));
}

#endif
