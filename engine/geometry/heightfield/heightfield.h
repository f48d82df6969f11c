/* Ground as a square grid of heights, centred on the origin.
 *
 * Between the samples, the ground consists of flat triangles. Each cell is split along the diagonal between its two
 * corners whose column + row is even. heightfield_mesh gives the same pattern at its finest level. */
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

/* Converts an x or a y to a fractional column or row, clamped to the grid. */
static inline double heightfield_index(const Heightfield *field, double coordinate)
{
    return clamp(coordinate / field->spacing + (field->samples - 1) / 2.0, 0, field->samples - 1);
}

static inline Vec3 heightfield_point(const Heightfield *field, size_t column, size_t row)
{
    return (Vec3){heightfield_coordinate(field, (double)column), heightfield_coordinate(field, (double)row),
                  field->heights[row * field->samples + column]};
}

/* Returns the height of the ground at a point's x and y. Outside the grid, it is the height at the nearest edge. */
double heightfield_height(const Heightfield *field, Vec3 point);

/* Returns one height of the same ground, resampled on a grid that has `samples` samples along each side. */
double heightfield_resample(const Heightfield *field, size_t samples, size_t column, size_t row);

Box heightfield_bounds(const Heightfield *field);

/* Visits at least each triangle that overlaps the box as seen from above, and is not wholly below it. Returns false if
 * the visitor did. */
bool heightfield_visit(const Heightfield *field, Box box, TriangleVisitor *visit, void *context);

#endif
