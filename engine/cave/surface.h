/* Wrapping a skeleton in rock. */
#ifndef ENGINE_CAVE_SURFACE_H
#define ENGINE_CAVE_SURFACE_H

#include "engine/cave/skeleton.h"
#include "engine/cave/speleothems.h"
#include "engine/cave/walls.h"

typedef struct CaveSurface {
    Section *sections; /* for each node */
    Speleothems speleothems;
} CaveSurface;

/* Gives the world one closed surface, with tints, and indexes it. */
bool cave_surface_build(const Skeleton *skeleton, const CaveSpec *spec, Run *run, CaveSurface *surface, World *world);

#endif
