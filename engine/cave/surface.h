/* Building the rock around a skeleton. */
#ifndef ENGINE_CAVE_SURFACE_H
#define ENGINE_CAVE_SURFACE_H

#include "engine/cave/skeleton.h"
#include "engine/cave/speleothems.h"
#include "engine/cave/walls.h"

typedef struct CaveSurface {
    Section *sections; /* for each node */
    Speleothems speleothems;
} CaveSurface;

/* Sets the world's mesh to one closed surface with a tint at each vertex, and indexes it. */
bool cave_surface_build(const Skeleton *skeleton, const CaveSpec *spec, Run *run, CaveSurface *surface, World *world);

#endif
