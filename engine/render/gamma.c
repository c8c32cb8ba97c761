#include "engine/render/gamma.h"

#include <math.h>

#include "base/vectorised.h"

void gamma_table_init(struct gamma_table *table, double gamma)
{
    enum { STEPS = 1 << GAMMA_MANTISSA_BITS, BIAS = 127 };
    table->gamma = gamma;
    for (int exponent = 0; exponent < GAMMA_EXPONENTS; exponent++) {
        double power = exp2((exponent - BIAS) * gamma);
        /* Far below any chip's step, and above the subnormal floats, which are slow. */
        table->of_exponent[exponent] = exponent > 0 && power > 1e-30 ? (float)power : 0;
    }
    for (int step = 0; step < STEPS; step++) {
        double start = pow(1 + (double)step / STEPS, gamma);
        double end = pow(1 + (double)(step + 1) / STEPS, gamma);
        table->of_mantissa[step].start = (float)start;
        table->of_mantissa[step].slope = (float)((end - start) * STEPS / 0x1p23);
    }
}

VECTORISED void gamma_apply_all(const struct gamma_table *table, const float *restrict levels,
                                size_t count, float *restrict duties)
{
    for (size_t i = 0; i < count; i++) {
        duties[i] = gamma_apply(table, levels[i]);
    }
}
