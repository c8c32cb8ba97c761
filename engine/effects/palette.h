/* A list of colours, and the ways in which effects pick from it. */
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

#define PALETTE_FIELD(type, usual)                                                                 \
    {                                                                                              \
        FIELD("palette", FIELD_LIST, type, palette),                                               \
            .schema = &swatch_schema, .fallback = (usual), .min = 1, .help = "a list of colours"   \
    }

/* Colour number `index`, counting round and round. */
struct color palette_nth(const struct palette *palette, int64_t index);

/* From the first colour at 0 to the last at 1. */
struct color palette_across(const struct palette *palette, double place);

/* From the first colour at 0, through the others, to the first again at 1. It repeats. */
struct color palette_round(const struct palette *palette, double place);

struct color color_between(struct color from, struct color to, double fraction);

/* A frame of a strip. An effect that returns PAINT_SHEER is as strong as `opacity`. */
void paint_frame(struct sample_block *block, size_t frame, struct color color, double opacity);

#endif
