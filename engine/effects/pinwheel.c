/* Arms turn about the target's centre, each in the palette's next colour. */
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
                   "an arm's width, as a share of the way to the next"),
    {FIELD("twist", FIELD_NUMBER, struct pinwheel, twist), .fallback = "0", .min = -10, .max = 10,
     .help = "the turns by which the rim lags the centre"},
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct pinwheel *wheel = context->fields;
    const double edge = 0.15 * wheel->width; /* soft, so that arms glide from pixel to pixel */
    double place = effect_around(context, wheel->direction) +
                   wheel->twist * effect_along(context, DIRECTION_OUT);
    for (size_t i = 0; i < context->count; i++) {
        double arm = fraction_of(effect_cycles(context, &wheel->period, i) - place) * wheel->arms;
        double within = fraction_of(arm);
        paint_frame(block, i, palette_nth(&wheel->palette, (int64_t)arm),
                    fmin(within, wheel->width - within) / edge);
    }
    return PAINT_ALPHA;
}

const struct effect effect_pinwheel = {
    .schema = {.name = "pinwheel", .size = sizeof(struct pinwheel), .fields = fields},
    .paint = paint,
};
