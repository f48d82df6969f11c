#include "engine/geometry/shapes/spline.h"

#include "tests/unit/unit.h"

static const Vec3 POINTS[] = {{0, 0, 0}, {25, 0, 2}, {33, 9, -1}, {70, 20, 3}, {50, 40, -2}, {10, 30, 1}, {0, 0, 0}};

/* The first or second derivative by chord length, at the start (0) or the end (1) of a span. */
static Vec3 derivative(const SplineSpan *span, int order, double t)
{
    double chord = vec_length(vec_add(span->b, vec_add(span->c, span->d)));
    Vec3 by_t[] = {vec_step(vec_step(span->b, span->c, 2 * t), span->d, 3 * t * t),
                   vec_step(vec_scale(span->c, 2), span->d, 6 * t)};

    return vec_scale(by_t[order - 1], pow(chord, -order));
}

static double jump(const SplineSpan *before, const SplineSpan *after, int order)
{
    return vec_distance(derivative(before, order, 1), derivative(after, order, 0));
}

TEST(open_and_closed_splines_pass_their_points_with_continuous_curvature)
{
    Run run;

    run_begin(&run, NULL);
    for (size_t count = 2; count <= COUNT_OF(POINTS); count++) {
        bool closed = count == COUNT_OF(POINTS);
        const SplineSpan *spans = spline_fit(POINTS, count, closed, &run), *last = &spans[count - 2];
        for (size_t i = 0; i + 1 < count; i++) {
            const SplineSpan *span = &spans[i];
            ck_assert_double_lt(
                vec_distance(vec_add(vec_add(span->a, span->b), vec_add(span->c, span->d)), POINTS[i + 1]), 1e-9);
            if (i > 0 || closed)
                ck_assert_double_lt(jump(i ? span - 1 : last, span, 1) + jump(i ? span - 1 : last, span, 2), 1e-9);
        }
        if (count <= 3)
            ck_assert_double_lt(vec_length(spans[0].d) + vec_length(last->d), 1e-9);
        else if (!closed)
            ck_assert_double_lt(vec_length(derivative(spans, 2, 0)) + vec_length(derivative(last, 2, 1)), 1e-9);
    }
    run_end(&run, NULL, NULL);
}

TEST(samples_are_even_by_arc_length)
{
    Run run;

    run_begin(&run, NULL);
    const SplineSpan *spans = spline_fit(POINTS, 6, false, &run);
    for (size_t i = 0; i < 5; i++) {
        Points points = {0};
        ck_assert(spline_span_sample(&spans[i], 0.5, &points, &run));
        double step = spline_span_length(&spans[i]) / (double)points.count;
        ck_assert_double_le(step, 0.5);
        for (size_t j = 0; j < points.count; j++)
            ck_assert_double_eq_tol(vec_distance(j ? points.items[j - 1] : POINTS[i], points.items[j]), step, 0.001);
        ck_assert_double_lt(vec_distance(points.items[points.count - 1], POINTS[i + 1]), 1e-9);
    }
    run_end(&run, NULL, NULL);
}

TEST(a_polyline_is_resampled_across_repeated_corners)
{
    Vec3 corners[] = {{0, 0, 0}, {3, 0, 0}, {3, 0, 0}, {3, 2, 0}};
    Points points = {0};
    Run run;

    run_begin(&run, NULL);
    ck_assert(polyline_resample(&(Points){corners, 4, 4}, 1.1, &points, &run));
    ck_assert_uint_eq(points.count, 6);
    ck_assert_double_lt(vec_distance(points.items[4], (Vec3){3, 1, 0}), 1e-12);
    run_end(&run, NULL, NULL);
}
