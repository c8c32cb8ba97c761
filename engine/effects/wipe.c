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
                   "the edge's width, as a fraction of the target"),
    {0},
};

/* The first pass covers what lies beneath. Each later one covers the previous colour. */
static void cover_previous_pass(const struct effect_context *context, const double *cycles,
                                struct sample_block *block)
{
    const struct wipe *wipe = context->fields;
    double pass[SAMPLE_BLOCK_FRAMES];
    for (size_t i = 0; i < context->frame_count; i++) {
        pass[i] = MAX(0, cycles[i] - 1);
    }
    struct sample_block previous;
    palette_paint_nth(&wipe->palette, pass, context->frame_count, &previous);
    block_repeat_colors(&previous, context->frame_count, context->count);
    for (int part = 0; part < COLOR_LEVELS; part++) {
        for (size_t i = 0; i < context->count; i++) {
            double from = previous.level[part][i];
            block->level[part][i] = from + (block->level[part][i] - from) * block->opacity[i];
        }
    }
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] = cycles[i] < 1 ? block->opacity[i] : 1;
    }
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct wipe *wipe = context->fields;
    const double softness = MAX(wipe->softness, 1e-6);
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_around(context, wipe->direction, position);
    effect_cycles_or_progress(context, &wipe->period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] =
            clamp_unit((fraction_of(cycles[i]) * (1 + softness) - position[i]) / softness);
    }
    palette_paint_nth(&wipe->palette, cycles, context->frame_count, block);
    block_repeat_colors(block, context->frame_count, context->count);
    if (cycles[context->frame_count - 1] >= 1) {
        cover_previous_pass(context, cycles, block);
    }
    return PAINT_ALPHA;
}

const struct effect effect_wipe = {
    .schema = {.name = "wipe", .size = sizeof(struct wipe), .fields = fields},
    .paint = paint,
    .fills_cue = true,
};
