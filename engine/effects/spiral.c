/* Slanting stripes that wind up a tree or a column of strings, and turn about it. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct spiral {
    struct palette palette;
    int direction;
    struct length period;
    int count;
    double turns, width;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct spiral, "#ff2020 #20e040"),
    DIRECTION_FIELD(struct spiral, "right"),
    PERIOD_FIELD(struct spiral, "3", "the time of one turn"),
    COUNT_FIELD("count", struct spiral, count, "2", "the number of stripes"),
    {FIELD("turns", FIELD_NUMBER, struct spiral, turns), .fallback = "1", .min = -20, .max = 20,
     .help = "how often a stripe winds around, from the bottom to the top"},
    FRACTION_FIELD("width", struct spiral, width, "0.6", 0.01,
                   "a stripe's width, as a fraction of the way to the next"),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct spiral spiral = *(const struct spiral *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double height[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double stripe[SAMPLE_BLOCK_SIZE];
    effect_around(context, spiral.direction, position);
    effect_along(context, direction_across(spiral.direction), height);
    effect_cycles(context, &spiral.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        stripe[i] = fraction_of(position[i] - spiral.turns * height[i] - cycles[i]) * spiral.count;
        block->opacity[i] = stripe_opacity(fraction_of(stripe[i]), spiral.width);
    }
    palette_paint_nth(&spiral.palette, stripe, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_spiral = {
    .schema = {.name = "spiral", .size = sizeof(struct spiral), .fields = fields},
    .paint = paint,
};
