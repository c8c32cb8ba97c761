#include "engine/effects/palette.h"

#include "engine/effects/motion.h"

static const struct field swatch_fields[] = {
    {FIELD("value", FIELD_COLOR, struct swatch, color), .help = "a colour, such as \"#ff8000\""},
    {0},
};

const struct schema swatch_schema = {
    .name = "color", .size = sizeof(struct swatch), .fields = swatch_fields, .is_scalar = true};

struct color palette_nth(const struct palette *palette, int64_t index)
{
    int64_t count = (int64_t)palette->count;
    return palette->items[(index % count + count) % count].color;
}

static struct color blend_at(const struct palette *palette, double index)
{
    int64_t before = (int64_t)floor(index);
    return color_between(palette_nth(palette, before), palette_nth(palette, before + 1),
                         fraction_of(index));
}

struct color palette_across(const struct palette *palette, double place)
{
    return blend_at(palette, within_unit(place) * (double)(palette->count - 1));
}

struct color palette_round(const struct palette *palette, double place)
{
    return blend_at(palette, fraction_of(place) * (double)palette->count);
}

struct color color_between(struct color from, struct color to, double fraction)
{
    for (int part = 0; part < COLOR_LEVELS; part++) {
        from.level[part] += (to.level[part] - from.level[part]) * fraction;
    }
    return from;
}

void paint_frame(struct sample_block *block, size_t frame, struct color color, double opacity)
{
    for (int part = 0; part < COLOR_LEVELS; part++) {
        block->level[part][frame] = color.level[part];
    }
    block->opacity[frame] = within_unit(opacity);
}
