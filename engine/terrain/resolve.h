/* Filling in the fields that a terrain spec leaves out, and checking the result. */
#ifndef ENGINE_TERRAIN_RESOLVE_H
#define ENGINE_TERRAIN_RESOLVE_H

#include "engine/terrain/spec.h"

/* Gives every field a value. The result points into the caller's `bands`, which must outlive it. */
TerrainSpec terrain_resolve(const TerrainSpec *given, Band bands[MAX_BANDS]);

/* Fails with WW_BAD_SPEC if fields contradict each other. */
bool terrain_check_fields(const TerrainSpec *given, const TerrainSpec *spec, Run *run);

#endif
