/* The palette, spread over the target. With a period it scrolls, and so joins up. */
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

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct gradient *gradient = context->fields;
    struct color still =
        palette_across(&gradient->palette, effect_along(context, gradient->direction));
    double place = effect_around(context, gradient->direction);
    for (size_t i = 0; i < context->count; i++) {
        double cycles = effect_cycles(context, &gradient->period, i);
        paint_frame(
            block, i,
            gradient->period.us > 0 ? palette_round(&gradient->palette, place - cycles) : still, 1);
    }
    return PAINT_ALL;
}

const struct effect effect_gradient = {
    .schema = {.name = "gradient", .size = sizeof(struct gradient), .fields = fields},
    .paint = paint,
};
