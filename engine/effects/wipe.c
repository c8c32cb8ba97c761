/* An edge crosses the target and leaves a colour behind. Each further pass brings the next one. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct wipe {
    struct palette palette;
    int direction;
    struct length period;
    double softness;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct wipe, "white"),
    DIRECTION_FIELD(struct wipe, "forward"),
    PERIOD_FIELD(struct wipe, NULL, "the time of one pass; without one, the cue's length"),
    FRACTION_FIELD("softness", struct wipe, softness, "0.15", 0,
                   "the edge's width, as a share of the target"),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct wipe *wipe = context->fields;
    const struct length *period = wipe->period.us > 0 ? &wipe->period : &context->cue->length;
    double place = effect_around(context, wipe->direction);
    double softness = fmax(wipe->softness, 1e-6);
    for (size_t i = 0; i < context->count; i++) {
        double cycles = effect_cycles(context, period, i);
        double covered = within_unit((fraction_of(cycles) * (1 + softness) - place) / softness);
        struct color color = palette_nth(&wipe->palette, (int64_t)cycles);
        if (cycles < 1) {
            paint_frame(block, i, color, covered);
        } else {
            paint_frame(
                block, i,
                color_between(palette_nth(&wipe->palette, (int64_t)cycles - 1), color, covered), 1);
        }
    }
    return PAINT_ALPHA;
}

const struct effect effect_wipe = {
    .schema = {.name = "wipe", .size = sizeof(struct wipe), .fields = fields},
    .paint = paint,
};
