/* SIMD vectors, as wide as the instruction set that the including file is compiled for (see isa.h).
 *
 * Every operation works lane by lane and rounds as IEEE 754 says, so results do not depend on the width. To keep that
 * true, a kernel may use lanes_any only to skip work whose result it would have discarded. */
#ifndef ENGINE_CORE_SIMD_H
#define ENGINE_CORE_SIMD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define MAX_LANES 16

/* Defining LANES from outside selects the portable code at that width. */
#if defined(LANES)
#elif defined(__AVX512F__)
#define LANES 16
#define NATIVE(operation) _mm512_##operation
#elif defined(__AVX2__)
#define LANES 8
#define NATIVE(operation) _mm256_##operation
#elif defined(__SSE2__)
#define LANES 4
#define NATIVE(operation) _mm_##operation
#else
#define LANES 4
#endif

#ifdef NATIVE
#include <immintrin.h>
#endif

#define KERNEL static inline __attribute__((always_inline))

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES))); /* a comparison gives -1 or 0 in each lane */
typedef uint32_t Bits __attribute__((vector_size(4 * LANES)));

KERNEL Floats lanes_of(float value)
{
    return value - (Floats){0};
}

KERNEL Floats lanes_load(const float *values)
{
    Floats lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

KERNEL void lanes_store(float *values, Floats lanes)
{
    memcpy(values, &lanes, sizeof lanes);
}

/* Returns the number of each lane: 0, 1, 2, ... */
KERNEL Ints lanes_index(void)
{
    static const int32_t numbers[MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Ints lanes;
    memcpy(&lanes, numbers, sizeof lanes);
    return lanes;
}

KERNEL Floats lanes_to_float(Ints lanes)
{
    return __builtin_convertvector(lanes, Floats);
}

KERNEL Ints lanes_truncate(Floats lanes)
{
    return __builtin_convertvector(lanes, Ints);
}

KERNEL Ints lanes_floor(Floats lanes)
{
    Ints whole = lanes_truncate(lanes);
    return whole + (lanes_to_float(whole) > lanes);
}

KERNEL Floats lanes_select(Ints condition, Floats yes, Floats no)
{
    return (Floats)((condition & (Ints)yes) | (~condition & (Ints)no));
}

KERNEL Floats lanes_abs(Floats lanes)
{
    return (Floats)((Ints)lanes & INT32_MAX);
}

KERNEL Floats lanes_min(Floats a, Floats b)
{
#ifdef NATIVE
    return NATIVE(min_ps)(a, b);
#else
    return lanes_select(a < b, a, b);
#endif
}

KERNEL Floats lanes_max(Floats a, Floats b)
{
#ifdef NATIVE
    return NATIVE(max_ps)(a, b);
#else
    return lanes_select(a > b, a, b);
#endif
}

KERNEL Floats lanes_sqrt(Floats lanes)
{
#ifdef NATIVE
    return NATIVE(sqrt_ps)(lanes);
#else
    for (int i = 0; i < LANES; i++)
        lanes[i] = __builtin_sqrtf(lanes[i]);
    return lanes;
#endif
}

/* Bit i is set if the condition holds in lane i. */
KERNEL uint32_t lanes_mask(Ints condition)
{
#if defined(NATIVE) && LANES == 16
    return _mm512_movepi32_mask((__m512i)condition);
#elif defined(NATIVE)
    return (uint32_t)NATIVE(movemask_ps)((Floats)condition);
#else
    uint32_t mask = 0;
    for (int i = 0; i < LANES; i++)
        mask |= (uint32_t)(condition[i] & 1) << i;
    return mask;
#endif
}

KERNEL bool lanes_any(Ints condition)
{
    return lanes_mask(condition) != 0;
}

KERNEL Floats lanes_positive(Floats lanes)
{
    return lanes_max(lanes, lanes_of(0));
}

KERNEL Floats lanes_clamp(Floats lanes, float low, float high)
{
    return lanes_min(lanes_max(lanes, lanes_of(low)), lanes_of(high));
}

KERNEL Floats lanes_mix(Floats a, Floats b, Floats share)
{
    return a + (b - a) * share;
}

/* A smooth minimum of two distances. It rounds off the crease where they differ by less than `width`. */
KERNEL Floats lanes_smooth_min(Floats a, Floats b, float width)
{
    Floats overlap = lanes_positive(width - lanes_abs(a - b));
    return lanes_min(a, b) - overlap * overlap * (0.25F / width);
}

/* Finds the minimum and the maximum of the values. `count` must be at least 1. */
KERNEL void floats_extremes(const float *values, size_t count, float *low, float *high)
{
    Floats lows = lanes_of(values[0]), highs = lows;
    size_t i = 0;

    for (; i + LANES <= count; i += LANES) {
        lows = lanes_min(lows, lanes_load(&values[i]));
        highs = lanes_max(highs, lanes_load(&values[i]));
    }
    for (; i < count; i++) {
        lows = lanes_min(lows, lanes_of(values[i]));
        highs = lanes_max(highs, lanes_of(values[i]));
    }
    *low = *high = values[0];
    for (int lane = 0; lane < LANES; lane++) {
        *low = lows[lane] < *low ? lows[lane] : *low;
        *high = highs[lane] > *high ? highs[lane] : *high;
    }
}

/* A point or a direction in each lane. */
typedef struct Vec3s {
    Floats x, y, z;
} Vec3s;

KERNEL Floats lanes_dot(Vec3s a, Vec3s b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

KERNEL Vec3s lanes_scale(Vec3s a, Floats factor)
{
    return (Vec3s){a.x * factor, a.y * factor, a.z * factor};
}

/* a + direction * distance */
KERNEL Vec3s lanes_step(Vec3s a, Vec3s direction, Floats distance)
{
    return (Vec3s){a.x + direction.x * distance, a.y + direction.y * distance, a.z + direction.z * distance};
}

#endif
