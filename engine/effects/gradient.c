/* The palette, spread over the target. With a period it scrolls, and so joins up. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct gradient {
    struct palette palette;
    int direction;
    struct length period;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct gradient, "#ff6000 #ff0080 #2040ff"),
    DIRECTION_FIELD(struct gradient, "forward"),
    PERIOD_FIELD(struct gradient, NULL, "the time to scroll once; without one, it stands still"),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct gradient *gradient = context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    if (gradient->period.us == 0) {
        effect_along(context, gradient->direction, position);
        palette_paint_gradient(&gradient->palette, position, context->count, block);
        return PAINT_OPAQUE;
    }
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_around(context, gradient->direction, position);
    effect_cycles(context, &gradient->period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        position[i] -= cycles[i];
    }
    palette_paint_cycle(&gradient->palette, position, context->count, block);
    return PAINT_OPAQUE;
}

const struct effect effect_gradient = {
    .schema = {.name = "gradient", .size = sizeof(struct gradient), .fields = fields},
    .paint = paint,
    .reads_period = true,
};
