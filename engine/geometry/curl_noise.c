#include "engine/geometry/curl_noise.h"

#include "engine/geometry/noise.h"

#define DIFFERENCE_STEP 0.05F /* for the finite differences that give the curl */

/* Returns the noise at the point in lane 0, and the noise one step along x, y and z in lanes 1, 2 and 3. */
static Floats sample_noise(Vec3 point, uint32_t seed)
{
    Vec3s at = {lanes_of((float)point.x), lanes_of((float)point.y), lanes_of((float)point.z)};

    at.x[1] += DIFFERENCE_STEP;
    at.y[2] += DIFFERENCE_STEP;
    at.z[3] += DIFFERENCE_STEP;
    at = noise_rotate(at, 2);

    /* Gradient noise is zero at its lattice points. Without this offset, it would be zero at the origin for every
     * seed. */
    return noise_perlin((Vec3s){at.x + 0.4F, at.y + 0.7F, at.z + 0.3F}, seed);
}

double noise_at(Vec3 point, uint32_t seed)
{
    return sample_noise(point, seed)[0];
}

Vec3 curl_noise_at(Vec3 point, uint32_t seed)
{
    Floats a = sample_noise(point, seed), b = sample_noise(point, seed * 3 + 1), c = sample_noise(point, seed * 5 + 2);

    a -= a[0];
    b -= b[0];
    c -= c[0];
    return vec_scale((Vec3){c[2] - b[3], a[3] - c[1], b[1] - a[2]}, 1 / (6.6 * DIFFERENCE_STEP));
}
