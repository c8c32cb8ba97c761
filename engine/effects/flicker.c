/* Each pixel is a flame: as it dips, it dims and moves along the palette. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct flicker {
    struct palette palette;
    struct length period;
    double depth;
    int seed;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct flicker, "#ffc060 #ff6010"),
    PERIOD_FIELD(struct flicker, "0.12", "the time from one flutter to the next"),
    FRACTION_FIELD("depth", struct flicker, depth, "0.6", 0, "how far it dims"),
    SEED_FIELD(struct flicker),
    {0},
};

/* A smooth line through a chance value at each whole `place`. */
static double wander(const struct effect_context *context, int seed, double place)
{
    double before = effect_chance(context, seed, (int64_t)place);
    double after = effect_chance(context, seed, (int64_t)place + 1);
    double u = fraction_of(place);
    return before + (after - before) * u * u * (3 - 2 * u);
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct flicker *flicker = context->fields;
    double head_start = effect_chance(context, flicker->seed, -1);
    for (size_t i = 0; i < context->count; i++) {
        double cycles = effect_cycles(context, &flicker->period, i) + head_start;
        double dip = (wander(context, flicker->seed, cycles) +
                      wander(context, ~flicker->seed, cycles / 3.7)) /
                     2;
        struct color color = palette_across(&flicker->palette, dip);
        paint_frame(block, i, color_between(color, (struct color){{0}}, dip * flicker->depth), 1);
    }
    return PAINT_ALL;
}

const struct effect effect_flicker = {
    .schema = {.name = "flicker", .size = sizeof(struct flicker), .fields = fields},
    .paint = paint,
};
