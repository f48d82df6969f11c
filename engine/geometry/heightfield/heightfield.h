/* Ground as a square grid of heights, centred on the origin.
 *
 * Between samples the ground is flat triangles. Each cell is cut along the diagonal that joins its two corners of even
 * column + row, which is the pattern that heightfield_mesh refines to. */
#ifndef ENGINE_GEOMETRY_HEIGHTFIELD_HEIGHTFIELD_H
#define ENGINE_GEOMETRY_HEIGHTFIELD_HEIGHTFIELD_H

#include "engine/geometry/mesh/index.h"

typedef struct Heightfield {
    float *heights;   /* m, row after row from the lowest y */
    uint32_t samples; /* along each side */
    double spacing;   /* m */
} Heightfield;

static inline double heightfield_side(const Heightfield *field)
{
    return (field->samples - 1) * field->spacing;
}

/* The x of a column, or the y of a row. */
static inline double heightfield_coordinate(const Heightfield *field, double index)
{
    return (index - (field->samples - 1) / 2.0) * field->spacing;
}

/* The inverse, kept within the grid. */
static inline double heightfield_index(const Heightfield *field, double coordinate)
{
    return clamp(coordinate / field->spacing + (field->samples - 1) / 2.0, 0, field->samples - 1);
}

static inline Vec3 heightfield_point(const Heightfield *field, size_t column, size_t row)
{
    return (Vec3){heightfield_coordinate(field, (double)column), heightfield_coordinate(field, (double)row),
                  field->heights[row * field->samples + column]};
}

/* The ground under or over a point. Beyond the edge, it keeps the edge's height. */
double heightfield_height(const Heightfield *field, Vec3 point);

/* A sample of the same ground on a grid with this many a side. */
double heightfield_resample(const Heightfield *field, size_t samples, size_t column, size_t row);

Box heightfield_bounds(const Heightfield *field);

/* Visits each triangle that meets the box in plan and rises above its bottom. Returns false if the visitor did. */
bool heightfield_visit(const Heightfield *field, Box box, TriangleVisitor *visit, void *context);

#endif
