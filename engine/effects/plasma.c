/* Four sine waves cross the target, and their sum picks a colour of the palette. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct plasma {
    struct palette palette;
    struct length period;
    double scale;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct plasma, "#ff2080 #ffc000 #00e0c0 #4020ff"),
    PERIOD_FIELD(struct plasma, "6", "the time until it repeats"),
    {FIELD("scale", FIELD_NUMBER, struct plasma, scale), .fallback = "1", .min = 0.05, .max = 50,
     .help = "the number of waves across the target"},
    {0},
};

static inline double sine_of_turns(double turns)
{
    return quarter_sine(1 - 4 * fabs(fraction_of(turns + 0.25) - 0.5));
}

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct plasma plasma = *(const struct plasma *)context->fields;
    double x[SAMPLE_BLOCK_SIZE];
    double y[SAMPLE_BLOCK_SIZE];
    double radius[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double sum[SAMPLE_BLOCK_SIZE];
    effect_along(context, DIRECTION_RIGHT, x);
    effect_along(context, DIRECTION_DOWN, y);
    effect_along(context, DIRECTION_OUT, radius);
    effect_cycles(context, &plasma.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        sum[i] = (sine_of_turns(x[i] * plasma.scale + cycles[i]) +
                  sine_of_turns(y[i] * plasma.scale - 2 * cycles[i]) +
                  sine_of_turns((x[i] + y[i]) * plasma.scale / 2 - cycles[i]) +
                  sine_of_turns(radius[i] * plasma.scale + 2 * cycles[i])) /
                 5;
    }
    palette_paint_cycle(&plasma.palette, sum, context->count, block);
    return PAINT_OPAQUE;
}

const struct effect effect_plasma = {
    .schema = {.name = "plasma", .size = sizeof(struct plasma), .fields = fields},
    .paint = paint,
};
