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
    SHARE_FIELD("depth", struct flicker, depth, "0.6", 0, "how far it dims"),
    SEED_FIELD(struct flicker),
    {0},
};

/* A smooth line through a chance value at each whole `place`. */
static double wander(const struct brush *brush, int seed, double place)
{
    double before = brush_chance(brush, seed, (int64_t)place);
    double after = brush_chance(brush, seed, (int64_t)place + 1);
    double u = fraction_of(place);
    return before + (after - before) * u * u * (3 - 2 * u);
}

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct flicker *flicker = brush->fields;
    double head_start = brush_chance(brush, flicker->seed, -1);
    for (size_t i = 0; i < brush->count; i++) {
        double cycles = brush_cycles(brush, &flicker->period, i) + head_start;
        double dip =
            (wander(brush, flicker->seed, cycles) + wander(brush, ~flicker->seed, cycles / 3.7)) /
            2;
        struct color color = palette_across(&flicker->palette, dip);
        paint_frame(strip, i, color_between(color, (struct color){{0}}, dip * flicker->depth), 1);
    }
    return PAINT_ALL;
}

const struct effect effect_flicker = {
    .schema = {.name = "flicker", .size = sizeof(struct flicker), .fields = fields},
    .paint = paint,
};
