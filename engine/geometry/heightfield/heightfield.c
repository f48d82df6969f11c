#include "engine/geometry/heightfield/heightfield.h"

#include "engine/core/simd.h"

/* The cell that holds a fractional index. */
static size_t cell_of(const Heightfield *field, double index)
{
    return (size_t)lesser(index, field->samples - 2);
}

double heightfield_height(const Heightfield *field, Vec3 point)
{
    double x = heightfield_index(field, point.x), y = heightfield_index(field, point.y);
    size_t column = cell_of(field, x), row = cell_of(field, y), odd = (column + row) % 2;
    const float *low = &field->heights[row * field->samples + column], *high = low + field->samples;

    /* Mirror an odd cell, so that the diagonal always starts at (0, 0). */
    double u = odd ? (double)column + 1 - x : x - (double)column, v = y - (double)row;
    double start = low[odd], end = high[!odd], corner = u > v ? low[!odd] : high[odd];
    return start + greater(u, v) * (corner - start) + lesser(u, v) * (end - corner);
}

double heightfield_resample(const Heightfield *field, size_t samples, size_t column, size_t row)
{
    double step = (field->samples - 1.0) / ((double)samples - 1);

    if (samples == field->samples)
        return field->heights[row * samples + column];
    return heightfield_height(field, (Vec3){heightfield_coordinate(field, (double)column * step),
                                            heightfield_coordinate(field, (double)row * step), 0});
}

Box heightfield_bounds(const Heightfield *field)
{
    double half = heightfield_side(field) / 2;
    float low, high;

    floats_extremes(field->heights, (size_t)field->samples * field->samples, &low, &high);
    return (Box){{-half, -half, low}, {half, half, high}};
}

static bool visit_cell(const Heightfield *field, size_t column, size_t row, TriangleVisitor *visit, void *context)
{
    Vec3 ring[] = {heightfield_point(field, column, row), heightfield_point(field, column + 1, row),
                   heightfield_point(field, column + 1, row + 1), heightfield_point(field, column, row + 1)};
    size_t odd = (column + row) % 2;

    return visit(context, &ring[odd]) && visit(context, (Vec3[]){ring[odd + 2], ring[(odd + 3) % 4], ring[odd]});
}

/* Returns whether any height from `first` to `last`, both included, is at or above `level`. */
static bool any_above(const float *heights, size_t first, size_t last, float level)
{
    bool found = false;

    for (; first + LANES <= last + 1; first += LANES)
        found |= lanes_any(lanes_load(&heights[first]) >= level);
    for (; first <= last; first++)
        found |= heights[first] >= level;
    return found;
}

bool heightfield_visit(const Heightfield *field, Box box, TriangleVisitor *visit, void *context)
{
    size_t left = cell_of(field, heightfield_index(field, box.min.x));
    size_t right = cell_of(field, heightfield_index(field, box.max.x));
    size_t row = cell_of(field, heightfield_index(field, box.min.y));
    size_t top = cell_of(field, heightfield_index(field, box.max.y));
    const float *low = &field->heights[row * field->samples], level = (float)box.min.z;

    for (bool low_rises = any_above(low, left, right + 1, level); row <= top; row++, low += field->samples) {
        const float *high = low + field->samples;
        bool high_rises = any_above(high, left, right + 1, level);
        for (size_t column = left; (low_rises || high_rises) && column <= right; column++)
            if ((any_above(low, column, column + 1, level) || any_above(high, column, column + 1, level))
                && !visit_cell(field, column, row, visit, context))
                return false;
        low_rises = high_rises;
    }
    return true;
}
