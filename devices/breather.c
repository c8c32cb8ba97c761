#include "devices/breather.h"

#include <math.h>

double breath_fraction(const struct breath *breath, double elapsed_s)
{
    double within_s = fmod(fmax(0, elapsed_s), breath_period_s(breath));
    double from_edge_s = fmin(within_s, 2 * breath->ramp_s + breath->hold_s - within_s);
    return fmax(0, fmin(from_edge_s / breath->ramp_s, 1));
}
