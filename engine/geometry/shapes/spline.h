/* Smooth curves through points. */
#ifndef ENGINE_GEOMETRY_SHAPES_SPLINE_H
#define ENGINE_GEOMETRY_SHAPES_SPLINE_H

#include "engine/core/vector.h"

/* The cubic between two neighbouring points: a + b t + c t^2 + d t^3 for t from 0 to 1. */
typedef struct Span {
    Vec3 a, b, c, d;
} Span;

/* Fits the interpolating cubic spline over chord length, and returns its count - 1 spans. Two points give a line and
 * three a parabola. A closed curve repeats its first point at the end, and is smooth there too. Neighbouring points
 * must differ. */
Span *spline_fit(const Vec3 *points, size_t count, bool closed, Run *run);

double span_length(const Span *span);

/* Appends points that divide a span into equal arcs of at most `spacing`. Its start is left out; its end is the last.
 */
bool span_sample(const Span *span, double spacing, Points *points, Run *run);

/* Appends points that divide a polyline into equal lengths of at most `spacing`, both ends included. */
bool polyline_resample(const Points *line, double spacing, Points *points, Run *run);

#endif
