/* Smooth crests travel over the target, each in the palette's next colour. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct wave {
    struct palette palette;
    int direction;
    struct length period;
    double spread;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct wave, "#00e0c0 #2060ff"),
    DIRECTION_FIELD(struct wave, "forward"),
    PERIOD_FIELD(struct wave, "2", "the time from one crest to the next"),
    {FIELD("spread", FIELD_NUMBER, struct wave, spread), .fallback = "2", .max = 100,
     .help = "the crests that fit on the target; with 0, all pixels pulse together"},
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct wave wave = *(const struct wave *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double phase[SAMPLE_BLOCK_SIZE];
    effect_around(context, wave.direction, position);
    effect_cycles(context, &wave.period, phase);
    for (size_t i = 0; i < context->count; i++) {
        phase[i] -= position[i] * wave.spread;
        /* (1 - cos 2πx) / 2 = sin² πx, which is symmetric about x = 1/2. */
        double sine = quarter_sine(1 - fabs(2 * fraction_of(phase[i]) - 1));
        block->opacity[i] = MIN(sine * sine, 1);
    }
    palette_paint_nth(&wave.palette, phase, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_wave = {
    .schema = {.name = "wave", .size = sizeof(struct wave), .fields = fields},
    .paint = paint,
};
