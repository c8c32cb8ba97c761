/* Flames rise from one edge. They go through the palette as they cool, and then die out. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct fire {
    struct palette palette;
    int direction;
    struct length period;
    double height;
    int flames;
    int seed;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct fire, "#fff0a0 #ffb000 #ff4000 #a00000"),
    DIRECTION_FIELD(struct fire, "up"),
    PERIOD_FIELD(struct fire, "0.8", "the time for a flame to rise over the target"),
    FRACTION_FIELD("height", struct fire, height, "0.75", 0.01,
                   "the flames' mean height, as a fraction of the target"),
    COUNT_FIELD("flames", struct fire, flames, "6", "about how many stand side by side"),
    SEED_FIELD(struct fire),
    {0},
};

#define TIP 0.3 /* the part of a flame over which it fades out */

/* Value noise from 0 to 1: a smooth surface through a random value at each whole x and y. */
static double noise_2d(uint64_t key, double x, double y)
{
    int64_t column = (int64_t)round_down(x);
    int64_t row = (int64_t)round_down(y);
    double sides[2];
    for (int side = 0; side < 2; side++) {
        uint64_t column_key = random_mix(key + (uint64_t)(column + side));
        sides[side] = smooth_between(effect_random(column_key, row),
                                     effect_random(column_key, row + 1), fraction_of(y));
    }
    return smooth_between(sides[0], sides[1], fraction_of(x));
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct fire fire = *(const struct fire *)context->fields;
    const uint64_t key = effect_random_key_of(fire.seed, 0);
    double position[SAMPLE_BLOCK_SIZE];
    double across[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double cooled[SAMPLE_BLOCK_SIZE];
    effect_along(context, fire.direction, position);
    effect_along(context, direction_across(fire.direction), across);
    effect_cycles(context, &fire.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        double x = across[i] * fire.flames;
        double y = (position[i] - cycles[i]) * 2;
        double noise = (2 * noise_2d(key, x, y) + noise_2d(~key, 2 * x, 2 * y - cycles[i])) / 3;
        cooled[i] = position[i] / (fire.height * (0.3 + 1.4 * noise));
        block->opacity[i] = clamp_unit((1 - cooled[i]) / TIP);
    }
    palette_paint_gradient(&fire.palette, cooled, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_fire = {
    .schema = {.name = "fire", .size = sizeof(struct fire), .fields = fields},
    .paint = paint,
};
