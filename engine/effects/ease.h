/* The ways in which a value moves from one key to the next. */
#ifndef CUELIGHT_ENGINE_EFFECTS_EASE_H
#define CUELIGHT_ENGINE_EFFECTS_EASE_H

#include "engine/document/schema.h"

enum ease { EASE_LINEAR, EASE_IN, EASE_OUT, EASE_IN_OUT, EASE_STEP };

extern const char *const ease_words[];

#define EASE_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("ease", FIELD_CHOICE, type, ease), .fallback = "linear", .words = ease_words,        \
                                                 .help = "linear, in, out, in-out or step"         \
    }

/* Every ease is a cubic in the progress u, which goes from 0 to 1. */
struct cubic {
    double linear, square, cube;
};

struct cubic ease_cubic(enum ease ease);

static inline double cubic_at(struct cubic cubic, double u)
{
    return u * (cubic.linear + u * (cubic.square + u * cubic.cube));
}

/* Returns the integral from 0 to `u`. */
static inline double cubic_integral(struct cubic cubic, double u)
{
    return u * u * (cubic.linear / 2 + u * (cubic.square / 3 + u * cubic.cube / 4));
}

#endif
