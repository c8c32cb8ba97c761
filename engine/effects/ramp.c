#include "engine/effects/ramp.h"

#include "base/vectorised.h"

void paint_flat(struct sample_block *block, size_t first, size_t end, const struct color *color)
{
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double level = color->level[part];
        for (size_t i = first; i < end; i++) {
            block->level[part][i] = level;
        }
    }
}

VECTORISED void paint_ramp(struct sample_block *block, size_t first, size_t end,
                           const struct ramp *ramp, const double *time_us)
{
    const struct cubic cubic = ease_cubic(ramp->ease);
    const double start_us = (double)ramp->start_us;
    const double length_us = (double)ramp->length_us;
    const struct color from = ramp->from;
    const struct color to = ramp->to;
    for (size_t i = first; i < end; i++) {
        double u = (time_us[i] - start_us) / length_us;
        double eased = cubic_at(cubic, u);
        for (int part = 0; part < COLOR_LEVELS; part++) {
            block->level[part][i] = from.level[part] + (to.level[part] - from.level[part]) * eased;
        }
    }
}
