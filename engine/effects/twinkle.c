/* Pixels light up and die away by chance, each in a colour from the palette. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

#define ATTACK 0.25 /* of a sparkle's life */

struct twinkle {
    struct palette palette;
    struct length period;
    double density;
    int seed;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct twinkle, "white #ffd9a0"),
    PERIOD_FIELD(struct twinkle, "1", "the life of one sparkle"),
    FRACTION_FIELD("density", struct twinkle, density, "0.35", 0,
                   "the share of pixels that sparkle at once"),
    SEED_FIELD(struct twinkle),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct twinkle *twinkle = context->fields;
    double head_start = effect_chance(context, twinkle->seed, -1);
    for (size_t i = 0; i < context->count; i++) {
        double cycles = effect_cycles(context, &twinkle->period, i) + head_start;
        int64_t life = (int64_t)cycles;
        double age = fraction_of(cycles);
        double pick =
            effect_chance(context, twinkle->seed, 2 * life + 1) * (double)twinkle->palette.count;
        bool sparkles = effect_chance(context, twinkle->seed, 2 * life) < twinkle->density;
        paint_frame(block, i, palette_nth(&twinkle->palette, (int64_t)pick),
                    sparkles ? fmin(age / ATTACK, (1 - age) / (1 - ATTACK)) : 0);
    }
    return PAINT_ALPHA;
}

const struct effect effect_twinkle = {
    .schema = {.name = "twinkle", .size = sizeof(struct twinkle), .fields = fields},
    .paint = paint,
};
