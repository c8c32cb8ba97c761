/* Places a cue's bitmap on its target, whose pixels are taken as the cells of a grid. */
#ifndef CUELIGHT_ENGINE_EFFECTS_PLACEMENT_H
#define CUELIGHT_ENGINE_EFFECTS_PLACEMENT_H

#include "engine/effects/motion.h"

enum scroll { SCROLL_AUTO, SCROLL_NONE, SCROLL_LEFT, SCROLL_RIGHT, SCROLL_UP, SCROLL_DOWN };

extern const char *const scroll_words[];

struct placement {
    double size;
    struct point centre; /* as a fraction of the target */
    int scroll;
    struct length period;
    bool smooth;
};

#define CENTRE_FIELD(name, type, member, what)                                                     \
    {                                                                                              \
        FIELD(name, FIELD_NUMBER, type, placement.centre.member), .fallback = "0.5", .min = -1,    \
                                                                  .max = 2, .help = (what)         \
    }

#define PLACEMENT_FIELDS(type, default_scroll)                                                     \
    {FIELD("size", FIELD_NUMBER, type, placement.size), .fallback = "1", .min = 0.01, .max = 8,    \
     .help = "its size, where 1 fills the target"},                                                \
        CENTRE_FIELD("x", type, x, "its centre, from 0 at the target's left to 1 at its right"),   \
        CENTRE_FIELD("y", type, y, "its centre, from 0 at the target's top to 1 at its bottom"),   \
        {FIELD("scroll", FIELD_CHOICE, type, placement.scroll), .fallback = (default_scroll),      \
         .words = scroll_words,                                                                    \
         .help = "which way it scrolls; auto scrolls left if it is too wide"},                     \
        {FIELD("period", FIELD_LENGTH, type, placement.period), .min = 1, .is_period = true,       \
         .help = "the time of one pass; without one, the cue's length"},                           \
    {                                                                                              \
        FIELD("smooth", FIELD_FLAG, type, placement.smooth),                                       \
            .help = "true to move by less than a whole LED"                                        \
    }

/* Paints the cue's bitmap, `size` cells wide and high, with its colours and its opacity. */
void placement_paint(const struct effect_context *context, const struct placement *placement,
                     struct point size, struct sample_block *block);

#endif
