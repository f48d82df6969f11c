/* A simplified mesh of a height field. */
#ifndef ENGINE_GEOMETRY_HEIGHTFIELD_MESHING_H
#define ENGINE_GEOMETRY_HEIGHTFIELD_MESHING_H

#include "engine/geometry/bitmap.h"
#include "engine/geometry/heightfield/heightfield.h"

/* How far the mesh may lie above or below each sample. */
typedef struct HeightTolerance {
    double usual, strict;         /* m */
    const Bitmap *strict_samples; /* the samples where `strict` applies instead of `usual` */
} HeightTolerance;

/* Makes a mesh without cracks. Its vertices are samples of the height field, and include the highest and the lowest
 * one. Fails with WW_INFEASIBLE if the mesh would have more than MAX_TRIANGLES. */
bool heightfield_mesh(const Heightfield *field, HeightTolerance tolerance, Run *run, Mesh *mesh);

#endif
