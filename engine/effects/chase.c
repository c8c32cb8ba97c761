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
    paint_flat(block, 0, context->count, &chase->color);
    bool follows_list = length_follows_list(context->show.tempo, &chase->step);
    int64_t next_step_us = 0;
    bool lit = false;
    for (size_t i = 0; i < context->count; i++) {
        if (follows_list || effect_elapsed_us(context, i) >= next_step_us) {
            int64_t steps = follows_list ? (int64_t)effect_cycles(context, &chase->step, i)
                                         : effect_elapsed_us(context, i) / chase->step.us;
            int64_t place = (int64_t)context->pixel + chase->spacing - steps % chase->spacing;
            lit = place % chase->spacing < chase->width;
            next_step_us = (steps + 1) * chase->step.us;
        }
        block->marked[i] = lit;
    }
    return PAINT_MARKED;
}

const struct effect effect_chase = {
    .schema = {.name = "chase", .size = sizeof(struct chase), .fields = fields},
    .paint = paint,
};
