#include "engine/effects/motion.h"
#include "engine/effects/ramp.h"

struct chase {
    struct color color;
    struct length step;
    int spacing, width;
};

static const struct field fields[] = {
    COLOR_FIELD("color", struct chase, color),
    {FIELD("step", FIELD_LENGTH, struct chase, step), .sample = "0.125", .required = true, .min = 1,
     .help = "the time from one pixel to the next"},
    {FIELD("spacing", FIELD_INTEGER, struct chase, spacing), .fallback = "3", .min = 1,
     .max = MAX_TARGET_PIXELS, .help = "the pixels from one lit run to the next"},
    {FIELD("width", FIELD_INTEGER, struct chase, width), .fallback = "1", .max = MAX_TARGET_PIXELS,
     .help = "the pixels in a lit run"},
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct chase *chase = context->fields;
    const double spacing = chase->spacing;
    const double width = chase->width;
    double steps[SAMPLE_BLOCK_SIZE];
    double number[SAMPLE_BLOCK_SIZE];
    effect_cycles(context, &chase->step, steps);
    for (int pixel = 0; pixel < context->pixels.count; pixel++) {
        samples_fill(number + (size_t)pixel * context->frame_count, context->frame_count,
                     (double)(context->pixels.target_pixel + (size_t)pixel));
    }
    for (size_t i = 0; i < context->count; i++) {
        double ahead = number[i] - round_down(steps[i]);
        block->opacity[i] = ahead - round_down(ahead / spacing) * spacing < width ? 1 : 0;
    }
    paint_flat(block, 0, context->count, &chase->color);
    return PAINT_ALPHA;
}

const struct effect effect_chase = {
    .schema = {.name = "chase", .size = sizeof(struct chase), .fields = fields},
    .paint = paint,
};
