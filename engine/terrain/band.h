/* One Weierstrass-Mandelbrot surface, sampled on the map's grid. */
#ifndef ENGINE_TERRAIN_BAND_H
#define ENGINE_TERRAIN_BAND_H

#include "engine/terrain/spec.h"

/* Returns the phase in radians of a ridge (counted from 1) in an octave (counted from 0). A larger map adds octaves and
 * keeps these phases. */
double band_phase(const TerrainSpec *spec, size_t band, size_t ridge, size_t octave);

/* Returns how many octaves have a wavelength of at least two samples and are not removed by the smoothing. */
size_t band_octaves(const TerrainSpec *spec, size_t band);

/* Writes samples x samples heights. They differ from the paper's surface by a constant offset and a positive factor. */
bool band_synthesise(const TerrainSpec *spec, size_t band, Run *run, float *heights);

#endif
