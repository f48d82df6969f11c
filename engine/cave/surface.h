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

/* Gives one closed surface, with tints. */
bool cave_surface_build(const Skeleton *skeleton, const CaveSpec *spec, Run *run, CaveSurface *surface, Mesh *mesh);

#endif
