/* Streaks fall at random times in parallel lanes, each in a random colour of the palette. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct meteors {
    struct palette palette;
    int direction;
    struct length period;
    int lanes;
    double tail, density;
    int seed;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct meteors, "white #80c0ff #c080ff"),
    DIRECTION_FIELD(struct meteors, "down"),
    PERIOD_FIELD(struct meteors, "1", "the time to cross the target"),
    COUNT_FIELD("lanes", struct meteors, lanes, "16",
                "the paths side by side; best one for each column"),
    FRACTION_FIELD("tail", struct meteors, tail, "0.5", 0.01,
                   "its length, as a fraction of the target"),
    FRACTION_FIELD("density", struct meteors, density, "0.6", 0,
                   "the chance that a lane has a meteor in a period"),
    SEED_FIELD(struct meteors),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct meteors meteors = *(const struct meteors *)context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    double across[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    double color[SAMPLE_BLOCK_SIZE];
    effect_along(context, meteors.direction, position);
    effect_along(context, direction_across(meteors.direction), across);
    effect_cycles(context, &meteors.period, cycles);
    for (size_t first = 0; first < context->count; first += context->frame_count) {
        uint64_t key =
            effect_random_key_of(meteors.seed, (size_t)lround(across[first] * (meteors.lanes - 1)));
        double delay = position[first] + effect_random(key, -1);
        for (size_t i = first; i < first + context->frame_count; i++) {
            double passed = cycles[i] - delay;
            double chance = passed < 0 ? 1 : effect_random(key, (int64_t)passed);
            bool is_falling = chance < meteors.density;
            block->opacity[i] = is_falling ? clamp_unit(1 - fraction_of(passed) / meteors.tail) : 0;
            color[i] = is_falling ? chance / meteors.density * (double)meteors.palette.count : 0;
        }
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    palette_paint_nth(&meteors.palette, color, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_meteors = {
    .schema = {.name = "meteors", .size = sizeof(struct meteors), .fields = fields},
    .paint = paint,
};
