/* Arms turn about the target's centre, each in the palette's next colour. */
#include "base/vectorised.h"
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct pinwheel {
    struct palette palette;
    int direction;
    struct length period;
    int arms;
    double width, twist;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct pinwheel, "#ff2040 #ffc000 #20a0ff"),
    DIRECTION_FIELD(struct pinwheel, "clockwise"),
    PERIOD_FIELD(struct pinwheel, "4", "the time of one turn"),
    COUNT_FIELD("arms", struct pinwheel, arms, "3", "the number of arms"),
    FRACTION_FIELD("width", struct pinwheel, width, "0.6", 0.01,
                   "an arm's width, as a fraction of the way to the next"),
    {FIELD("twist", FIELD_NUMBER, struct pinwheel, twist), .fallback = "0", .min = -10, .max = 10,
     .help = "the turns by which the rim lags the centre"},
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct pinwheel wheel = *(const struct pinwheel *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double arm[SAMPLE_BLOCK_SIZE];
    effect_around(context, wheel.direction, position);
    effect_cycles(context, &wheel.period, cycles);
    if (wheel.twist != 0) {
        double radius[SAMPLE_BLOCK_SIZE];
        effect_along(context, DIRECTION_OUT, radius);
        for (size_t i = 0; i < context->count; i++) {
            position[i] += wheel.twist * radius[i];
        }
    }
    for (size_t i = 0; i < context->count; i++) {
        arm[i] = fraction_of(cycles[i] - position[i]) * wheel.arms;
        block->opacity[i] = stripe_opacity(fraction_of(arm[i]), wheel.width);
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    palette_paint_nth(&wheel.palette, arm, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_pinwheel = {
    .schema = {.name = "pinwheel", .size = sizeof(struct pinwheel), .fields = fields},
    .paint = paint,
};
