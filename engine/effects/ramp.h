/* Painting helpers for effects: a flat colour, and an eased ramp between two colours. */
#ifndef CUELIGHT_ENGINE_EFFECTS_RAMP_H
#define CUELIGHT_ENGINE_EFFECTS_RAMP_H

#include "engine/effects/ease.h"
#include "engine/effects/effect.h"

#define COLOR_FIELD(name, type, member)                                                            \
    {                                                                                              \
        FIELD(name, FIELD_COLOR, type, member), .required = true,                                  \
                                                .help = "a colour, such as \"#ff8000\""            \
    }

struct ramp {
    int64_t start_us, length_us; /* from the show's start */
    struct color from, to;
    enum ease ease;
};

/* Both paint samples `first` to `end - 1` of the block. */
void paint_flat(struct sample_block *block, size_t first, size_t end, const struct color *color);
void paint_ramp(struct sample_block *block, size_t first, size_t end, const struct ramp *ramp,
                const double *time_us);

#endif
