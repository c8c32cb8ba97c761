#include "engine/effects/ramp.h"

struct set {
    struct color color;
};

static const struct field fields[] = {COLOR_FIELD("color", struct set, color), {0}};

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct set *set = brush->fields;
    paint_flat(strip, 0, brush->count, &set->color);
    return PAINT_ALL;
}

const struct effect effect_set = {
    .schema = {.name = "set", .size = sizeof(struct set), .fields = fields},
    .paint = paint,
    .same_for_all_pixels = true,
};
