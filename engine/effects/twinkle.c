/* Pixels light up and fade out at random, each in a colour from the palette. */
#include "base/vectorised.h"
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
                   "the fraction of pixels that sparkle at once"),
    SEED_FIELD(struct twinkle),
    {0},
};

VECTORISED static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct twinkle twinkle = *(const struct twinkle *)context->fields;
    double cycles[SAMPLE_BLOCK_SIZE];
    double color[SAMPLE_BLOCK_SIZE];
    effect_cycles(context, &twinkle.period, cycles);
    for (int pixel = 0, i = 0; pixel < context->pixels.count; pixel++) {
        uint64_t key = effect_random_key(context, twinkle.seed, pixel);
        double offset = effect_random(key, -1);
        int64_t life = -1; /* the period that `pick` and `strength` were drawn for */
        double pick = 0;
        double strength = 0;
        for (size_t frame = 0; frame < context->frame_count; frame++, i++) {
            cycles[i] += offset;
            if ((int64_t)cycles[i] != life) {
                life = (int64_t)cycles[i];
                pick = effect_random(key, 2 * life + 1) * (double)twinkle.palette.count;
                strength = effect_random(key, 2 * life) < twinkle.density;
            }
            color[i] = pick;
            block->opacity[i] = strength;
        }
    }
    for (size_t i = 0; i < context->count; i++) {
        double age = fraction_of(cycles[i]);
        block->opacity[i] *= clamp_unit(MIN(age / ATTACK, (1 - age) / (1 - ATTACK)));
    }
    palette_paint_nth(&twinkle.palette, color, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_twinkle = {
    .schema = {.name = "twinkle", .size = sizeof(struct twinkle), .fields = fields},
    .paint = paint,
};
