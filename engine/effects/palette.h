/* A list of colours, and the ways in which effects paint from it. */
#ifndef CUELIGHT_ENGINE_EFFECTS_PALETTE_H
#define CUELIGHT_ENGINE_EFFECTS_PALETTE_H

#include "engine/effects/effect.h"

struct swatch {
    const struct node *node;
    struct color color;
};

struct palette {
    const struct swatch *items; /* as a FIELD_LIST stores them */
    size_t count;
};

extern const struct schema swatch_schema;

#define PALETTE_FIELD(type, default_text)                                                          \
    {                                                                                              \
        FIELD("palette", FIELD_LIST, type, palette), .schema = &swatch_schema,                     \
                                                     .fallback = (default_text), .min = 1,         \
                                                     .help = "a list of colours"                   \
    }

/* Each of these sets the colour of `count` samples, from one value for each sample. */

/* Colour number floor(index), wrapping around in both directions. */
void palette_paint_nth(const struct palette *palette, const double *index, size_t count,
                       struct sample_block *block);

/* A gradient from the first colour at 0 to the last at 1. Positions outside that are clamped. */
void palette_paint_gradient(const struct palette *palette, const double *position, size_t count,
                            struct sample_block *block);

/* A gradient from the first colour at 0, through the others, to the first again at 1. It repeats.
 */
void palette_paint_cycle(const struct palette *palette, const double *position, size_t count,
                         struct sample_block *block);

#endif
