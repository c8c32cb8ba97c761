#include "engine/effects/palette.h"

#include "base/vectorised.h"
#include "engine/effects/vector_math.h"

static const struct field swatch_fields[] = {
    {FIELD("value", FIELD_COLOR, struct swatch, color), .help = "a colour, such as \"#ff8000\""},
    {0},
};

const struct schema swatch_schema = {
    .name = "color", .size = sizeof(struct swatch), .fields = swatch_fields, .is_scalar = true};

VECTORISED void palette_paint_nth(const struct palette *palette, const double *index, size_t count,
                                  struct sample_block *restrict block)
{
    const double colors = (double)palette->count;
    const double per_color = 1 / colors;
    int wrapped[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < count; i++) {
        /* The added half keeps rounding errors away from the multiples of `colors`. */
        wrapped[i] = (int)(fraction_of((round_down(index[i]) + 0.5) * per_color) * colors);
    }
    for (size_t i = 0; i < count; i++) {
        const double *level = palette->items[wrapped[i]].color.level;
        for (int part = 0; part < COLOR_LEVELS; part++) {
            block->level[part][i] = level[part];
        }
    }
}

/* Interpolates between neighbours. Each index is from 0 to the number of colours. */
VECTORISED static void paint_between(const struct palette *palette, const double *index,
                                     size_t count, struct sample_block *restrict block)
{
    const int colors = (int)palette->count;
    int before[SAMPLE_BLOCK_SIZE];
    int after[SAMPLE_BLOCK_SIZE];
    double fraction[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < count; i++) {
        int whole = (int)index[i];
        fraction[i] = index[i] - whole;
        before[i] = whole < colors ? whole : 0;
        after[i] = whole + 1 < colors ? whole + 1 : 0;
    }
    for (size_t i = 0; i < count; i++) {
        const double *from = palette->items[before[i]].color.level;
        const double *to = palette->items[after[i]].color.level;
        for (int part = 0; part < COLOR_LEVELS; part++) {
            block->level[part][i] = from[part] + (to[part] - from[part]) * fraction[i];
        }
    }
}

VECTORISED void palette_paint_gradient(const struct palette *palette, const double *position,
                                       size_t count, struct sample_block *block)
{
    double index[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < count; i++) {
        index[i] = clamp_unit(position[i]) * (double)(palette->count - 1);
    }
    paint_between(palette, index, count, block);
}

VECTORISED void palette_paint_cycle(const struct palette *palette, const double *position,
                                    size_t count, struct sample_block *block)
{
    double index[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < count; i++) {
        index[i] = fraction_of(position[i]) * (double)palette->count;
    }
    paint_between(palette, index, count, block);
}
