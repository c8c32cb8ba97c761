/* A bright head, and a tail that goes through the palette as it dies away. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct comet {
    struct palette palette;
    int direction;
    struct length period;
    double tail;
    int count;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct comet, "white #40c0ff #2040ff"),
    DIRECTION_FIELD(struct comet, "forward"),
    PERIOD_FIELD(struct comet, "2", "the time to cross the target"),
    FRACTION_FIELD("tail", struct comet, tail, "0.4", 0.01,
                   "its length, as a fraction of the way to the next comet"),
    COUNT_FIELD("count", struct comet, count, "1", "the comets on the target at once"),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct comet comet = *(const struct comet *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double age[SAMPLE_BLOCK_SIZE];
    effect_around(context, comet.direction, position);
    effect_cycles(context, &comet.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        double passed = (cycles[i] - position[i]) * comet.count;
        age[i] = fraction_of(passed) / comet.tail;
        block->opacity[i] = passed < 0 ? 0 : clamp_unit(1 - age[i]);
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    palette_paint_gradient(&comet.palette, age, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_comet = {
    .schema = {.name = "comet", .size = sizeof(struct comet), .fields = fields},
    .paint = paint,
};
