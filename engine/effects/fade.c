#include "engine/effects/ramp.h"

struct fade {
    struct color from, to;
    int ease;
};

static const struct field fields[] = {
    {FIELD("from", FIELD_COLOR, struct fade, from), .required = true, .sample = "#000000",
     .help = "the colour at the start"},
    COLOR_FIELD("to", struct fade, to),
    EASE_FIELD(struct fade),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct fade *fade = context->fields;
    struct ramp ramp = {
        context->cue->origin_us,
        MAX(context->cue->whole.us, cue_end_us(context->cue) - context->cue->origin_us), fade->from,
        fade->to, (enum ease)fade->ease};
    paint_ramp(block, 0, context->count, &ramp, context->time_us);
    return PAINT_OPAQUE;
}

const struct effect effect_fade = {
    .schema = {.name = "fade", .size = sizeof(struct fade), .fields = fields},
    .paint = paint,
    .fills_cue = true,
    .same_for_all_pixels = true,
};
