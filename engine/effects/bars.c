/* Bars of equal width slide over the target, each in the palette's next colour. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct bars {
    struct palette palette;
    int direction;
    struct length period;
    int count;
    double width;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct bars, "#ff2040 white #2060ff"),
    DIRECTION_FIELD(struct bars, "forward"),
    PERIOD_FIELD(struct bars, "2", "the time to cross the target"),
    COUNT_FIELD("count", struct bars, count, "3", "the bars on the target at once"),
    FRACTION_FIELD("width", struct bars, width, "1", 0.01,
                   "a bar's width, as a fraction of the way to the next"),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct bars bars = *(const struct bars *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double bar[SAMPLE_BLOCK_SIZE];
    effect_around(context, bars.direction, position);
    effect_cycles(context, &bars.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        bar[i] = (position[i] - cycles[i]) * bars.count + 1e-6; /* a pixel on an edge is inside */
        block->opacity[i] = fraction_of(bar[i]) < bars.width ? 1 : 0;
    }
    palette_paint_nth(&bars.palette, bar, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_bars = {
    .schema = {.name = "bars", .size = sizeof(struct bars), .fields = fields},
    .paint = paint,
};
