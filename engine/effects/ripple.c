/* A ring spreads from the centre and weakens as it goes, and then one in the next colour. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct ripple {
    struct palette palette;
    int direction;
    struct length period;
    double width, damping;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct ripple, "#40c0ff #c060ff"),
    DIRECTION_FIELD(struct ripple, "out"),
    PERIOD_FIELD(struct ripple, "1.5", "the time from one ring to the next"),
    FRACTION_FIELD("width", struct ripple, width, "0.25", 0.01,
                   "how far a ring reaches to each side, as a fraction of its travel"),
    FRACTION_FIELD("damping", struct ripple, damping, "0.3", 0,
                   "the fraction of its strength that a ring loses"),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct ripple ripple = *(const struct ripple *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_along(context, ripple.direction, position);
    effect_cycles(context, &ripple.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        /* A ring travels past 1, so that it has left the target when the next one starts. */
        double ring = fraction_of(cycles[i]) * (1 + ripple.width);
        block->opacity[i] = clamp_unit(1 - fabs(position[i] - ring) / ripple.width);
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] =
            clamp_unit(quarter_sine(block->opacity[i]) * (1 - ripple.damping * position[i]));
    }
    palette_paint_nth(&ripple.palette, cycles, context->frame_count, block);
    block_repeat_colors(block, context->frame_count, context->count);
    return PAINT_ALPHA;
}

const struct effect effect_ripple = {
    .schema = {.name = "ripple", .size = sizeof(struct ripple), .fields = fields},
    .paint = paint,
};
