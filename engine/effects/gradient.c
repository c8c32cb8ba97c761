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

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct gradient *gradient = brush->fields;
    struct color still =
        palette_across(&gradient->palette, brush_along(brush, gradient->direction));
    double place = brush_around(brush, gradient->direction);
    for (size_t i = 0; i < brush->count; i++) {
        double cycles = brush_cycles(brush, &gradient->period, i);
        paint_frame(
            strip, i,
            gradient->period.us > 0 ? palette_round(&gradient->palette, place - cycles) : still, 1);
    }
    return PAINT_ALL;
}

const struct effect effect_gradient = {
    .schema = {.name = "gradient", .size = sizeof(struct gradient), .fields = fields},
    .paint = paint,
};
