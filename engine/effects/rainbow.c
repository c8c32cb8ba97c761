/* The circle of hues, moving over the target. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct rainbow {
    struct palette palette;
    int direction;
    struct length period;
    double spread;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct rainbow, "red yellow lime cyan blue magenta"),
    DIRECTION_FIELD(struct rainbow, "forward"),
    PERIOD_FIELD(struct rainbow, "4", "the time for a pixel to go through all hues"),
    {FIELD("spread", FIELD_NUMBER, struct rainbow, spread), .fallback = "1", .max = 100,
     .help = "the rainbows that fit on the target; with 0, all pixels are alike"},
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct rainbow *rainbow = context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_around(context, rainbow->direction, position);
    effect_cycles(context, &rainbow->period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        position[i] = position[i] * rainbow->spread - cycles[i];
    }
    palette_paint_cycle(&rainbow->palette, position, context->count, block);
    return PAINT_OPAQUE;
}

const struct effect effect_rainbow = {
    .schema = {.name = "rainbow", .size = sizeof(struct rainbow), .fields = fields},
    .paint = paint,
};
