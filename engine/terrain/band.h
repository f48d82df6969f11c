/* One Weierstrass-Mandelbrot surface, sampled on the map's grid. */
#ifndef ENGINE_TERRAIN_BAND_H
#define ENGINE_TERRAIN_BAND_H

#include "engine/terrain/spec.h"

/* The phase, in radians, of ridge m (from 1) in octave n (from 0). A larger map adds octaves and keeps these. */
double band_phase(const TerrainSpec *spec, size_t band, size_t ridge, size_t octave);

/* How many octaves have a wavelength of two samples or more and survive the smoothing. */
size_t band_octaves(const TerrainSpec *spec, size_t band);

/* Writes samples x samples heights, up to a constant term and a positive factor. */
bool band_synthesise(const TerrainSpec *spec, size_t band, Run *run, float *heights);

#endif
