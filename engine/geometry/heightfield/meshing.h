/* A simplified mesh of a height field. */
#ifndef ENGINE_GEOMETRY_HEIGHTFIELD_MESHING_H
#define ENGINE_GEOMETRY_HEIGHTFIELD_MESHING_H

#include "engine/geometry/bitmap.h"
#include "engine/geometry/heightfield/heightfield.h"

/* How far the mesh may lie above or below each sample. */
typedef struct HeightTolerance {
    double usual, strict;         /* m */
    const Bitmap *strict_samples; /* the samples where the strict one applies */
} HeightTolerance;

/* The mesh has no cracks, and its vertices are samples, the highest and the lowest among them. */
bool heightfield_mesh(const Heightfield *field, HeightTolerance tolerance, Run *run, Mesh *mesh);

#endif
