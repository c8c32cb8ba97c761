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
     .is_period = true, .help = "the time from one pixel to the next"},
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
    double shift[SAMPLE_BLOCK_SIZE]; /* the steps so far, modulo the spacing */
    effect_cycles(context, &chase->step, shift);
    for (size_t i = 0; i < context->frame_count; i++) {
        double steps = round_down(shift[i]);
        shift[i] = steps - round_down(steps / spacing) * spacing;
    }
    int phase = (int)context->pixels.target_pixel % chase->spacing;
    for (size_t first = 0; first < context->count; first += context->frame_count) {
        for (size_t i = 0; i < context->frame_count; i++) {
            double ahead = phase - shift[i];
            block->opacity[first + i] = ahead + (ahead < 0 ? spacing : 0) < width ? 1 : 0;
        }
        phase = phase + 1 < chase->spacing ? phase + 1 : 0;
    }
    paint_flat(block, 0, context->count, &chase->color);
    return PAINT_ALPHA;
}

const struct effect effect_chase = {
    .schema = {.name = "chase", .size = sizeof(struct chase), .fields = fields},
    .paint = paint,
};
