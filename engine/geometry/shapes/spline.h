/* Smooth curves through points. */
#ifndef ENGINE_GEOMETRY_SHAPES_SPLINE_H
#define ENGINE_GEOMETRY_SHAPES_SPLINE_H

#include "engine/core/vector.h"

/* The cubic between two neighbouring points: a + b t + c t^2 + d t^3 for t from 0 to 1. */
typedef struct SplineSpan {
    Vec3 a, b, c, d;
} SplineSpan;

/* Fits an interpolating cubic spline, parameterised by chord length, and returns its count - 1 spans in the run's
 * memory. Two points give a line, and three give a parabola. A closed curve must repeat its first point at the end, and
 * is smooth there too. Consecutive points must differ. NULL means that the run has failed. */
SplineSpan *spline_fit(const Vec3 *points, size_t count, bool closed, Run *run);

/* Like spline_fit, but each span is a straight line. */
SplineSpan *spline_straight(const Vec3 *points, size_t count, Run *run);

double spline_span_length(const SplineSpan *span);

/* Appends points that divide a span into equal arcs no longer than `spacing`. They include the span's end, but not its
 * start. */
bool spline_span_sample(const SplineSpan *span, double spacing, Points *points, Run *run);

/* Appends points that divide a polyline into equal lengths of at most `spacing`, both ends included. */
bool polyline_resample(const Points *line, double spacing, Points *points, Run *run);

#endif
