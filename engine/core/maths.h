/* Maths that gives the same bits everywhere.
 *
 * The C library's sines, logarithms and the like differ between versions and processors, so the engine uses these.
 * sqrt, floor, ceil, round and fabs are exact by the standard and come from <math.h>. */
#ifndef ENGINE_CORE_MATHS_H
#define ENGINE_CORE_MATHS_H

#include <math.h>

#define PI 3.14159265358979323846

/* Angles are in radians, and may be as large as about a million. Results are accurate to a few units in the last
 * place. */
double sine(double angle);
double cosine(double angle);
double arc_tangent(double y, double x); /* -pi to pi; 0 for (0, 0) */
double exponential(double x);
double logarithm(double x); /* natural; x > 0 */

static inline double radians(double angle)
{
    return angle * (PI / 180);
}

static inline double degrees(double angle)
{
    return angle * (180 / PI);
}

/* Converts a slope in degrees to a grade: the rise divided by the horizontal distance. */
static inline double grade_of(double slope)
{
    return sine(radians(slope)) / cosine(radians(slope));
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return lesser(greater(x, low), high);
}

static inline double mix(double a, double b, double share)
{
    return a + (b - a) * share;
}

static inline double square(double x)
{
    return x * x;
}

static inline double hypotenuse(double a, double b)
{
    return sqrt(a * a + b * b);
}

/* Rounds to three decimals, so that a value is unchanged when it is printed and read back. Never returns -0. */
static inline double thousandths(double x)
{
    return round(x * 1000) / 1000 + 0.0;
}

#endif
