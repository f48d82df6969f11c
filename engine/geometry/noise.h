/* Noise functions that evaluate one point in each SIMD lane. The values at the lattice points come from a hash, so
 * there is no table and no period. */
#ifndef ENGINE_GEOMETRY_NOISE_H
#define ENGINE_GEOMETRY_NOISE_H

#include "engine/core/simd.h"

/* Large odd multipliers that mix a lattice point's coordinates into one 32-bit word. */
#define NOISE_STRIDE_X 0x8DA6B343U
#define NOISE_STRIDE_Y 0xD8163841U
#define NOISE_STRIDE_Z 0xCB1AB31FU

/* Returns three pseudo-random numbers from -2^31 to 2^31 for a lattice point. Callers scale their final result by
 * 2^-31. */
KERNEL Vec3s noise_vector(Bits point)
{
    Bits hash = (point ^ point >> 15) * 0x2C1B3C6DU;

    hash ^= hash >> 16;
    return (Vec3s){lanes_to_float((Ints)hash), lanes_to_float((Ints)(hash << 10)), lanes_to_float((Ints)(hash << 20))};
}

KERNEL Floats noise_fade(Floats t)
{
    return t * t * t * (t * (t * 6 - 15) + 10);
}

/* Blends the two corners of a lattice edge that runs along x. */
KERNEL Floats noise_edge(Bits corner, Floats x, Floats y, Floats z, Floats share)
{
    return lanes_mix(lanes_dot(noise_vector(corner), (Vec3s){x, y, z}),
                     lanes_dot(noise_vector(corner + NOISE_STRIDE_X), (Vec3s){x - 1, y, z}), share);
}

/* Gradient noise, after Perlin's "Improving noise". It has mean 0, a standard deviation of about 1, and a wavelength of
 * about 2. */
KERNEL Floats noise_perlin(Vec3s at, uint32_t seed)
{
    Ints i = lanes_floor(at.x), j = lanes_floor(at.y), k = lanes_floor(at.z);
    Floats x = at.x - lanes_to_float(i), y = at.y - lanes_to_float(j), z = at.z - lanes_to_float(k);
    Floats u = noise_fade(x), v = noise_fade(y);
    Bits low = (Bits)i * NOISE_STRIDE_X + (Bits)j * NOISE_STRIDE_Y + (Bits)k * NOISE_STRIDE_Z + seed;
    Bits high = low + NOISE_STRIDE_Z;

    Floats below = lanes_mix(noise_edge(low, x, y, z, u), noise_edge(low + NOISE_STRIDE_Y, x, y - 1, z, u), v);
    Floats above =
        lanes_mix(noise_edge(high, x, y, z - 1, u), noise_edge(high + NOISE_STRIDE_Y, x, y - 1, z - 1, u), v);
    return lanes_mix(below, above, noise_fade(z)) * (5.2F * 0x1p-31F);
}

/* The two-dimensional version of noise_perlin. */
KERNEL Floats noise_perlin_flat(Floats at_x, Floats at_y, uint32_t seed)
{
    Ints i = lanes_floor(at_x), j = lanes_floor(at_y);
    Floats x = at_x - lanes_to_float(i), y = at_y - lanes_to_float(j), z = lanes_of(0.3F), u = noise_fade(x);
    Bits corner = (Bits)i * NOISE_STRIDE_X + (Bits)j * NOISE_STRIDE_Y + seed;

    return lanes_mix(noise_edge(corner, x, y, z, u), noise_edge(corner + NOISE_STRIDE_Y, x, y - 1, z, u), noise_fade(y))
         * (4.6F * 0x1p-31F);
}

/* Simplex noise, after Perlin's "Noise hardware". It blends four corners instead of eight. It has a standard deviation
 * of about 1, and a wavelength of about 1.3. */
KERNEL Floats noise_simplex(Vec3s at, uint32_t seed)
{
    Floats skew = (at.x + at.y + at.z) * (1.0F / 3);
    Ints i = lanes_floor(at.x + skew), j = lanes_floor(at.y + skew), k = lanes_floor(at.z + skew);
    Floats unskew = lanes_to_float(i + j + k) * (1.0F / 6), sum = {0};
    Vec3s first = {at.x - lanes_to_float(i) + unskew, at.y - lanes_to_float(j) + unskew,
                   at.z - lanes_to_float(k) + unskew};

    /* The corners of the simplex are reached by one step along each axis, starting with the axis of the largest
     * coordinate. The rank of an axis is the number of axes that come before it. */
    Ints xy = first.x >= first.y, yz = first.y >= first.z, xz = first.x >= first.z;
    Ints rank_x = 2 + xy + xz, rank_y = 1 - xy + yz, rank_z = -xz - yz;
    Bits origin = (Bits)i * NOISE_STRIDE_X + (Bits)j * NOISE_STRIDE_Y + (Bits)k * NOISE_STRIDE_Z + seed;

#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        Ints x = rank_x < corner, y = rank_y < corner, z = rank_z < corner;
        float back = (float)corner / 6;
        Vec3s offset = {first.x + lanes_to_float(x) + back, first.y + lanes_to_float(y) + back,
                        first.z + lanes_to_float(z) + back};
        Bits point = origin + ((Bits)x & NOISE_STRIDE_X) + ((Bits)y & NOISE_STRIDE_Y) + ((Bits)z & NOISE_STRIDE_Z);
        Floats weight = lanes_positive(0.5F - lanes_dot(offset, offset));
        sum += (weight * weight) * (weight * weight) * lanes_dot(noise_vector(point), offset);
    }
    return sum * (275 * 0x1p-31F);
}

/* Voronoi noise scatters one feature point in each lattice cell. `nearest` and `second` are the squared distances to
 * the two nearest feature points. */
typedef struct Voronoi {
    Floats nearest, second;
    Floats mark; /* a random value from -1 to 1 that belongs to the nearest feature point */
} Voronoi;

/* After Worley's "A cellular texture basis function". Feature points stay so close to their lattice points that only
 * eight need to be tested to find the nearest. */
KERNEL Voronoi noise_voronoi(Vec3s at, uint32_t seed)
{
    const float stray = 0.32F * 0x1p-31F;
    Ints i = lanes_floor(at.x), j = lanes_floor(at.y), k = lanes_floor(at.z);
    Vec3s within = {at.x - lanes_to_float(i), at.y - lanes_to_float(j), at.z - lanes_to_float(k)};
    Bits origin = (Bits)i * NOISE_STRIDE_X + (Bits)j * NOISE_STRIDE_Y + (Bits)k * NOISE_STRIDE_Z + seed;
    Voronoi cells = {lanes_of(9), lanes_of(9), lanes_of(0)};

#pragma GCC unroll 8
    for (unsigned corner = 0; corner < 8; corner++) {
        unsigned x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        Vec3s point = noise_vector(origin + (x * NOISE_STRIDE_X + y * NOISE_STRIDE_Y + z * NOISE_STRIDE_Z));
        Vec3s offset =
            lanes_step((Vec3s){within.x - (float)x, within.y - (float)y, within.z - (float)z}, point, lanes_of(stray));
        Floats squared = lanes_dot(offset, offset);

        cells.mark = lanes_select(squared < cells.nearest, point.z, cells.mark);
        cells.second = lanes_min(cells.second, lanes_max(cells.nearest, squared));
        cells.nearest = lanes_min(cells.nearest, squared);
    }
    cells.mark *= 0x1p-31F;
    return cells;
}

/* Rotates and scales a point, so that the lattice is aligned neither with the world's axes nor with the previous
 * octave. */
KERNEL Vec3s noise_rotate(Vec3s at, float scale)
{
    float third = scale / 3;
    Floats x = at.x * third, y = at.y * third, z = at.z * third;

    return (Vec3s){x + x - y + z + z, x + x + y + y - z, y + y - x + z + z};
}

/* Compresses noise of standard deviation 1 smoothly into the range -1 to 1, so that its worst case is known. The
 * standard deviation becomes 0.45. */
KERNEL Floats noise_bound(Floats noise)
{
    Floats x = lanes_clamp(noise * (1.0F / 3), -1, 1);
    return x * (1.5F - 0.5F * x * x);
}

#endif
