/* Reconstructs a surface from points with normals. */
#ifndef ENGINE_GEOMETRY_FIELD_POISSON_H
#define ENGINE_GEOMETRY_FIELD_POISSON_H

#include "engine/geometry/field/field.h"

/* The memory that a reconstruction needs for each sample of the field's bricks, and for each point. */
#define POISSON_BYTES_PER_SAMPLE 20
#define POISSON_BYTES_PER_POINT 120

/* Replaces `field`, which must have been sampled from `source`, with a field reconstructed from the points. Only the
 * places of the old bricks are used, and the old field is freed. The points should be about half a cell apart. */
bool poisson_reconstruct(const PointCloud *cloud, const FieldSource *source, Run *run, Field *field);

#endif
