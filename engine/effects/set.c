#include "engine/effects/ramp.h"

struct set {
    struct color color;
};

static const struct field fields[] = {COLOR_FIELD("color", struct set, color), {0}};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct set *set = context->fields;
    paint_flat(block, 0, context->count, &set->color);
    return PAINT_OPAQUE;
}

const struct effect effect_set = {
    .schema = {.name = "set", .size = sizeof(struct set), .fields = fields},
    .paint = paint,
    .ignores_time = true,
    .same_for_all_pixels = true,
};
