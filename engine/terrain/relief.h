/* The multifractal: the product of the bands. */
#ifndef ENGINE_TERRAIN_RELIEF_H
#define ENGINE_TERRAIN_RELIEF_H

#include "engine/geometry/heightfield/heightfield.h"
#include "engine/terrain/spec.h"

/* Gives each band mean `band_offset` and range 1, multiplies them, and scales to mean 0 and `height_rms`. */
bool relief_build(const TerrainSpec *spec, Run *run, Heightfield *field);

#endif
