/* A surface from points with normals. */
#ifndef ENGINE_GEOMETRY_FIELD_POISSON_H
#define ENGINE_GEOMETRY_FIELD_POISSON_H

#include "engine/geometry/field/field.h"

/* Bytes that a solve holds for each sample of its bricks, and for each point. */
#define POISSON_BYTES_A_SAMPLE 20
#define POISSON_BYTES_A_POINT 120

/* Replaces a field that was sampled from `source` with the one that the points give. Only the places of its bricks are
 * used. Points should be about half a cell apart. */
bool poisson_reconstruct(const Cloud *cloud, const FieldSource *source, Run *run, Field *field);

#endif
