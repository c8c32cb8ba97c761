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

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct fade *fade = brush->fields;
    struct ramp ramp = {brush->cue->start_us, brush->cue->length.us, fade->from, fade->to,
                        (enum ease)fade->ease};
    paint_ramp(strip, 0, brush->count, &ramp, brush->time_us);
    return PAINT_ALL;
}

const struct effect effect_fade = {
    .schema = {.name = "fade", .size = sizeof(struct fade), .fields = fields},
    .paint = paint,
    .same_for_all_pixels = true,
};
