/* Noise at a single point, for shapes that are placed one at a time. noise.h has the SIMD versions. */
#ifndef ENGINE_GEOMETRY_CURL_NOISE_H
#define ENGINE_GEOMETRY_CURL_NOISE_H

#include "engine/core/vector.h"

/* Both functions have a wavelength of about 1, and a standard deviation of about 1 in each component. */
double noise_at(Vec3 point, uint32_t seed);

/* Returns a swirling direction, after Bridson, Hourihan and Nordenstam, "Curl-noise for procedural fluid flow". */
Vec3 curl_noise_at(Vec3 point, uint32_t seed);

#endif
