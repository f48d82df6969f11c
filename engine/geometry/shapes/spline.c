/* A cubic spline is defined by its derivative at each point. Continuous curvature relates each derivative to its two
 * neighbours, which gives a tridiagonal system.
 *
 * Open curves have natural ends (zero curvature). B-spline libraries default to not-a-knot ends, but those can double
 * the slope of the outer spans, and so make a gentle drawing too steep to drive. */
#include "engine/geometry/shapes/spline.h"

#include <assert.h>

enum {
    STEPS = 32 /* in the table of a span's arc length */
};

typedef struct Knot {
    double chord;   /* to the next point */
    Vec3 direction; /* of that chord */
    Vec3 derivative;

    /* Its row of the system: below * previous derivative + diagonal * this one + above * next = right. */
    double below, diagonal, above;
    Vec3 right;
} Knot;

static void set_inner_row(Knot *knot, const Knot *before)
{
    knot->below = knot->chord;
    knot->diagonal = 2 * (before->chord + knot->chord);
    knot->above = before->chord;
    knot->right = vec_step(vec_scale(before->direction, 3 * knot->chord), knot->direction, 3 * before->chord);
}

static void solve_open(Knot *knots, size_t count)
{
    Knot *last = &knots[count - 1];

    if (count == 2) {
        knots[0].derivative = last->derivative = knots[0].direction;
        return;
    }
    for (size_t i = 1; i + 1 < count; i++)
        set_inner_row(&knots[i], &knots[i - 1]);

    /* The curvature is zero at each end. With three points, its derivative is zero instead, which gives one
     * parabola. */
    knots[0].diagonal = last->diagonal = count == 3 ? 1 : 2;
    knots[0].above = last->below = 1;
    knots[0].right = vec_scale(knots[0].direction, last->diagonal + 1);
    last->right = vec_scale(last[-1].direction, last->diagonal + 1);

    /* Solve by forward elimination and back substitution. */
    for (size_t i = 1; i < count; i++) {
        double factor = knots[i].below / knots[i - 1].diagonal;
        knots[i].diagonal -= factor * knots[i - 1].above;
        knots[i].right = vec_step(knots[i].right, knots[i - 1].right, -factor);
    }
    last->derivative = vec_scale(last->right, 1 / last->diagonal);
    for (size_t i = count - 1; i-- > 0;)
        knots[i].derivative =
            vec_scale(vec_step(knots[i].right, knots[i + 1].derivative, -knots[i].above), 1 / knots[i].diagonal);
}

/* Solves the cyclic system by Gauss-Seidel iteration. Each diagonal entry is twice the sum of the rest of its row, so
 * each sweep at least halves the error. */
static void solve_closed(Knot *knots, size_t count)
{
    size_t ring = count - 1;

    for (size_t i = 0; i < ring; i++)
        set_inner_row(&knots[i], &knots[(i + ring - 1) % ring]);
    for (int sweep = 0; sweep < 48; sweep++) {
        for (size_t i = 0; i < ring; i++) {
            Vec3 rest = vec_step(knots[i].right, knots[(i + ring - 1) % ring].derivative, -knots[i].below);
            rest = vec_step(rest, knots[(i + 1) % ring].derivative, -knots[i].above);
            knots[i].derivative = vec_scale(rest, 1 / knots[i].diagonal);
        }
    }
    knots[ring].derivative = knots[0].derivative;
}

SplineSpan *spline_fit(const Vec3 *points, size_t count, bool closed, Run *run)
{
    assert(count >= 2);

    Knot *knots = run_alloc(run, count, sizeof *knots);
    SplineSpan *spans = run_alloc(run, count - 1, sizeof *spans);

    if (!knots || !spans)
        return NULL;
    for (size_t i = 0; i + 1 < count; i++) {
        knots[i].chord = vec_distance(points[i], points[i + 1]);
        knots[i].direction = vec_unit(vec_sub(points[i + 1], points[i]));
    }
    (closed ? solve_closed : solve_open)(knots, count);

    for (size_t i = 0; i + 1 < count; i++) {
        Vec3 leaving = vec_scale(knots[i].derivative, knots[i].chord);
        Vec3 arriving = vec_scale(knots[i + 1].derivative, knots[i].chord);
        Vec3 chord = vec_sub(points[i + 1], points[i]), cubic = vec_step(vec_add(leaving, arriving), chord, -2);
        spans[i] = (SplineSpan){points[i], leaving, vec_sub(vec_sub(chord, leaving), cubic), cubic};
    }
    run_free(run, knots);
    return spans;
}

SplineSpan *spline_straight(const Vec3 *points, size_t count, Run *run)
{
    SplineSpan *spans = run_alloc(run, count - 1, sizeof *spans);

    for (size_t i = 0; spans && i + 1 < count; i++)
        spans[i] = (SplineSpan){.a = points[i], .b = vec_sub(points[i + 1], points[i])};
    return spans;
}

static Vec3 span_point(const SplineSpan *span, double t)
{
    return vec_step(span->a, vec_step(span->b, vec_step(span->c, span->d, t), t), t);
}

static double span_speed(const SplineSpan *span, double t)
{
    return vec_length(vec_step(span->b, vec_step(vec_scale(span->c, 2), span->d, 3 * t), t));
}

/* The speed and the arc length at equal steps of t, by Simpson's rule. */
static void tabulate(const SplineSpan *span, double speed[STEPS + 1], double arc[STEPS + 1])
{
    speed[0] = span_speed(span, 0);
    arc[0] = 0;
    for (int i = 1; i <= STEPS; i++) {
        speed[i] = span_speed(span, (double)i / STEPS);
        arc[i] = arc[i - 1] + (speed[i - 1] + 4 * span_speed(span, (i - 0.5) / STEPS) + speed[i]) / (6 * STEPS);
    }
}

double spline_span_length(const SplineSpan *span)
{
    double speed[STEPS + 1], arc[STEPS + 1];

    tabulate(span, speed, arc);
    return arc[STEPS];
}

bool spline_span_sample(const SplineSpan *span, double spacing, Points *points, Run *run)
{
    double speed[STEPS + 1], arc[STEPS + 1];

    tabulate(span, speed, arc);

    size_t count = (size_t)greater(1, ceil(arc[STEPS] / spacing - 1e-9));
    if (!array_reserve(run, points, count))
        return false;

    /* Find t for each wanted arc length from the table, assuming that the speed changes linearly within a step. */
    for (size_t i = 1, step = 0; i <= count; i++) {
        double wanted = arc[STEPS] * (double)i / (double)count;
        while (step + 1 < STEPS && arc[step + 1] < wanted)
            step++;
        double share = clamp((wanted - arc[step]) / (arc[step + 1] - arc[step]), 0, 1);
        double reached = sqrt(mix(square(speed[step]), square(speed[step + 1]), share));
        if (speed[step] + reached > 0)
            share *= (speed[step] + speed[step + 1]) / (speed[step] + reached);
        points->items[points->count++] = span_point(span, ((double)step + share) / STEPS);
    }
    return true;
}

bool polyline_resample(const Points *line, double spacing, Points *points, Run *run)
{
    const Vec3 *corners = line->items;
    double length = 0, passed = 0;

    assert(line->count >= 2);
    for (size_t i = 1; i < line->count; i++)
        length += vec_distance(corners[i - 1], corners[i]);

    size_t count = (size_t)greater(1, ceil(length / spacing));
    if (!array_reserve(run, points, count + 1))
        return false;
    for (size_t i = 0, at = 0; i < count; i++) {
        double wanted = length * (double)i / (double)count, side = vec_distance(corners[at], corners[at + 1]);
        while (at + 2 < line->count && passed + side <= wanted) {
            passed += side;
            at++;
            side = vec_distance(corners[at], corners[at + 1]);
        }
        points->items[points->count++] = vec_mix(corners[at], corners[at + 1], side > 0 ? (wanted - passed) / side : 0);
    }
    points->items[points->count++] = corners[line->count - 1];
    return true;
}
