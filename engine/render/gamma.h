/*
 * level ^ gamma without pow(). A float is 2^e × m, so its power is the product of one table's entry
 * for e and another's, interpolated, for m. The error is a few millionths of the result at every
 * level, which a table over the levels themselves cannot reach near black.
 */
#ifndef CUELIGHT_ENGINE_RENDER_GAMMA_H
#define CUELIGHT_ENGINE_RENDER_GAMMA_H

#include <stdint.h>
#include <string.h>

enum { GAMMA_MANTISSA_BITS = 10, GAMMA_EXPONENTS = 128 };

struct gamma_table {
    double gamma;
    float of_exponent[GAMMA_EXPONENTS];
    struct {
        float start, slope;
    } of_mantissa[1 << GAMMA_MANTISSA_BITS];
};

void gamma_table_init(struct gamma_table *table, double gamma);

/* The level must be from 0 to 1. The results for 0 and 1 are exact. */
static inline float gamma_apply(const struct gamma_table *table, float level)
{
    enum { REST_BITS = 23 - GAMMA_MANTISSA_BITS };
    uint32_t bits;
    memcpy(&bits, &level, sizeof bits);
    uint32_t step = bits >> REST_BITS & ((1 << GAMMA_MANTISSA_BITS) - 1);
    float rest = (float)(bits & ((1 << REST_BITS) - 1));
    return table->of_exponent[bits >> 23 & (GAMMA_EXPONENTS - 1)] *
           (table->of_mantissa[step].start + table->of_mantissa[step].slope * rest);
}

void gamma_apply_all(const struct gamma_table *table, const float *levels, size_t count,
                     float *duties);

#endif
