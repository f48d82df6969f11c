/* Each function reduces its argument to a small interval and sums a Taylor series there, in a fixed order. */
#include "engine/core/maths.h"

#include <stdint.h>

/* Each constant is the sum of two parts. The high part ends in zero bits, so its product with a small integer is
 * exact. */
static const double HALF_PI_HIGH = 0x1.921fb544p0, HALF_PI_LOW = 0x1.0b4611a626331p-34;
static const double LOG_2_HIGH = 0x1.62e42feep-1, LOG_2_LOW = 0x1.a39ef35793c76p-33;

/* Computes 1 - x^2 / (n (n + 1)) (1 - x^2 / ((n + 2) (n + 3)) (...)), with n = `first`. This is cos(x) for n = 1, and
 * sin(x) / x for n = 2. */
static inline double alternating_series(double x, int first)
{
    double sum = 1;

#pragma GCC unroll 8
    for (int n = first + 14; n >= first; n -= 2)
        sum = 1 - x * x * (1.0 / (n * (n + 1))) * sum;
    return sum;
}

static double shifted_sine(double angle, int64_t quarter_turns)
{
    double quarters = floor(angle * (2 / PI) + 0.5);
    double rest = angle - quarters * HALF_PI_HIGH - quarters * HALF_PI_LOW;
    int64_t quadrant = (int64_t)quarters + quarter_turns;
    double value = quadrant & 1 ? alternating_series(rest, 1) : rest * alternating_series(rest, 2);

    return quadrant & 2 ? -value : value;
}

double sine(double angle)
{
    return shifted_sine(angle, 0);
}

double cosine(double angle)
{
    return shifted_sine(angle, 1);
}

/* Computes x (1 + s / 3 + s^2 / 5 + ...). This is atanh(x) for s = x^2, and atan(x) for s = -x^2. Needs |x| < 0.2. */
static inline double odd_series(double x, double s)
{
    double sum = 0;

#pragma GCC unroll 12
    for (int n = 23; n >= 1; n -= 2)
        sum = 1.0 / n + s * sum;
    return x * sum;
}

double arc_tangent(double y, double x)
{
    double small = lesser(fabs(x), fabs(y)), large = greater(fabs(x), fabs(y));

    if (large == 0)
        return 0;

    /* Halve the angle twice, to bring its tangent within the range of the series. */
    double tangent = small / large;
    tangent /= 1 + sqrt(1 + tangent * tangent);
    tangent /= 1 + sqrt(1 + tangent * tangent);

    double angle = 4 * odd_series(tangent, -tangent * tangent);
    if (fabs(y) > fabs(x))
        angle = PI / 2 - angle;
    if (x < 0)
        angle = PI - angle;
    return y < 0 ? -angle : angle;
}

double exponential(double x)
{
    x = clamp(x, -800, 800);

    double doublings = floor(x / (LOG_2_HIGH + LOG_2_LOW) + 0.5);
    double rest = x - doublings * LOG_2_HIGH - doublings * LOG_2_LOW, sum = 1;

#pragma GCC unroll 14
    for (int n = 14; n >= 1; n--)
        sum = 1 + rest * (1.0 / n) * sum;
    return ldexp(sum, (int)doublings);
}

double logarithm(double x)
{
    int exponent;
    double mantissa = frexp(x, &exponent);

    if (mantissa < 0.7071) {
        mantissa *= 2;
        exponent--;
    }

    double ratio = (mantissa - 1) / (mantissa + 1);
    return exponent * LOG_2_HIGH + (exponent * LOG_2_LOW + 2 * odd_series(ratio, ratio * ratio));
}
