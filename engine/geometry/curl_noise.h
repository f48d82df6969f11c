/* Noise at single points, for shapes that are laid out one by one. */
#ifndef ENGINE_GEOMETRY_CURL_NOISE_H
#define ENGINE_GEOMETRY_CURL_NOISE_H

#include "engine/core/vector.h"

/* Both have a wavelength of about 1, and a deviation of about 1 in each component. */
double noise_at(Vec3 point, uint32_t seed);

/* A swirling direction, after Bridson, Hourihan and Nordenstam, "Curl-noise for procedural fluid flow". */
Vec3 curl_at(Vec3 point, uint32_t seed);

#endif
