/* Smooth crests travel over the target, each in the palette's next colour. */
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
     .help = "the crests that fit on the target; with 0, it breathes as one"},
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct wave *wave = context->fields;
    double place = effect_around(context, wave->direction) * wave->spread;
    for (size_t i = 0; i < context->count; i++) {
        double phase = effect_cycles(context, &wave->period, i) - place;
        paint_frame(block, i, palette_nth(&wave->palette, (int64_t)floor(phase)),
                    (1 - cos(TURN * phase)) / 2);
    }
    return PAINT_ALPHA;
}

const struct effect effect_wave = {
    .schema = {.name = "wave", .size = sizeof(struct wave), .fields = fields},
    .paint = paint,
};
