/* Replacements for library calls that would keep a loop from being vectorised. */
#ifndef CUELIGHT_ENGINE_EFFECTS_VECTOR_MATH_H
#define CUELIGHT_ENGINE_EFFECTS_VECTOR_MATH_H

/* Equals floor() for magnitudes below 2^51. Adding 1.5 × 2^52 rounds the fraction away. */
static inline double round_down(double value)
{
    double shifted = value + 0x1.8p52;
    double nearest = shifted - 0x1.8p52;
    return nearest - (nearest > value ? 1.0 : 0.0);
}

static inline double fraction_of(double value)
{
    return value - round_down(value);
}

static inline double clamp_unit(double value)
{
    double capped = value < 1 ? value : 1;
    return capped > 0 ? capped : 0;
}

/* Goes from `from` to `to` as `u` goes from 0 to 1, and is level at both ends. */
static inline double smooth_between(double from, double to, double u)
{
    return from + (to - from) * u * u * (3 - 2 * u);
}

/* sin(x × π/2) for x from -1 to 1, by its Taylor series. The error is below 1e-13. */
static inline double quarter_sine(double x)
{
    double angle = x * 1.57079632679489661923;
    double s = angle * angle;
    double s2 = s * s;
    double s4 = s2 * s2;
    double low = 1 - s * (1.0 / 6) + s2 * (1.0 / 120 - s * (1.0 / 5040));
    double high =
        1.0 / 362880 - s * (1.0 / 39916800) + s2 * (1.0 / 6227020800 - s * (1.0 / 1307674368000));
    return angle * (low + s4 * (high + s4 * (1.0 / 355687428096000)));
}

#endif
