/* A bar that grows with the loudness of the show's audio. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct meter {
    struct palette palette;
    int direction;
    double range_db;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct meter, "lime lime yellow red"),
    DIRECTION_FIELD(struct meter, "forward"),
    {FIELD("range_db", FIELD_NUMBER, struct meter, range_db), .fallback = "24", .min = 3, .max = 80,
     .help = "how far below the track's loudest the bar is empty"},
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct meter *meter = context->fields;
    /* The soft end of the bar is at least one pixel long, so that a single pixel dims. */
    const double tip = MAX(0.1, 1 / (double)context->target->pixel_count);
    double position[SAMPLE_BLOCK_SIZE];
    double level[SAMPLE_BLOCK_SIZE];
    effect_along(context, meter->direction, position);
    for (size_t i = 0; i < context->frame_count; i++) {
        level[i] = loudness_at(context->show.loudness, (int64_t)context->time_us[i], ALL_BANDS,
                               meter->range_db);
    }
    samples_repeat(level, context->frame_count, context->count);
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] = clamp_unit((level[i] - position[i] * (1 - tip)) / tip);
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    palette_paint_gradient(&meter->palette, position, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_meter = {
    .schema = {.name = "meter", .size = sizeof(struct meter), .fields = fields},
    .paint = paint,
    .ignores_time = true,
    .needs_loudness = true,
};
