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
    PERIOD_FIELD(struct flicker, "0.12", "the time from one dip to the next"),
    FRACTION_FIELD("depth", struct flicker, depth, "0.6", 0, "how far it dims"),
    SEED_FIELD(struct flicker),
    {0},
};

/* Value noise: a smooth curve through a random value at each whole number. */
struct noise {
    uint64_t key;
    int64_t index; /* of the interval that `before` and `after` bound */
    double before, after;
};

static inline double noise_at(struct noise *noise, double x)
{
    int64_t index = (int64_t)x;
    if (index != noise->index) {
        noise->before = index == noise->index + 1 ? noise->after : effect_random(noise->key, index);
        noise->after = effect_random(noise->key, index + 1);
        noise->index = index;
    }
    return smooth_between(noise->before, noise->after, x - (double)index);
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct flicker flicker = *(const struct flicker *)context->fields;
    double cycles[SAMPLE_BLOCK_SIZE];
    double dip[SAMPLE_BLOCK_SIZE] = {0};
    effect_cycles(context, &flicker.period, cycles);
    for (int pixel = 0, i = 0; pixel < context->pixels.count; pixel++) {
        struct noise fast = {.key = effect_random_key(context, flicker.seed, pixel), .index = -2};
        struct noise slow = {.key = effect_random_key(context, ~flicker.seed, pixel), .index = -2};
        double offset = effect_random(fast.key, -1);
        for (size_t frame = 0; frame < context->frame_count; frame++, i++) {
            double phase = cycles[i] + offset;
            dip[i] = (noise_at(&fast, phase) + noise_at(&slow, phase / 3.7)) / 2;
        }
    }
    palette_paint_gradient(&flicker.palette, dip, context->count, block);
    for (int part = 0; part < COLOR_LEVELS; part++) {
        for (size_t i = 0; i < context->count; i++) {
            block->level[part][i] -= block->level[part][i] * (dip[i] * flicker.depth);
        }
    }
    return PAINT_OPAQUE;
}

const struct effect effect_flicker = {
    .schema = {.name = "flicker", .size = sizeof(struct flicker), .fields = fields},
    .paint = paint,
};
