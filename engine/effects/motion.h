/* What moving effects share: where a pixel lies along a direction, and how far a cycle has come. */
#ifndef CUELIGHT_ENGINE_EFFECTS_MOTION_H
#define CUELIGHT_ENGINE_EFFECTS_MOTION_H

#include "engine/effects/effect.h"

#define TURN (2 * M_PI)

enum direction {
    DIRECTION_FORWARD, /* these two go by the pixels' order, the rest by their places */
    DIRECTION_BACKWARD,
    DIRECTION_RIGHT,
    DIRECTION_LEFT,
    DIRECTION_DOWN,
    DIRECTION_UP,
    DIRECTION_OUT,
    DIRECTION_IN,
    DIRECTION_CLOCKWISE,
    DIRECTION_ANTICLOCKWISE,
};

extern const char *const direction_words[];

#define DIRECTION_FIELD(type, usual)                                                               \
    {                                                                                              \
        FIELD("direction", FIELD_CHOICE, type, direction),                                         \
            .fallback = (usual), .words = direction_words,                                         \
            .help = "which way it runs, by the pixels' order or their places"                      \
    }
#define PERIOD_FIELD(type, usual, what)                                                            \
    {                                                                                              \
        FIELD("period", FIELD_LENGTH, type, period), .fallback = (usual), .min = 1, .help = (what) \
    }
#define FRACTION_FIELD(name, type, member, usual, smallest, what)                                  \
    {                                                                                              \
        FIELD(name, FIELD_NUMBER, type, member), .fallback = (usual), .min = (smallest), .max = 1, \
                                                 .help = (what)                                    \
    }
#define COUNT_FIELD(name, type, member, usual, what)                                               \
    {                                                                                              \
        FIELD(name, FIELD_INTEGER, type, member), .fallback = (usual), .min = 1, .max = 1000,      \
                                                  .help = (what)                                   \
    }
#define SYNC_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("sync", FIELD_CHOICE, type, sync),                                                   \
            .words = (const char *const[]){"locked", "free", NULL}, .help = "locked or free"       \
    }
#define SEED_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("seed", FIELD_INTEGER, type, seed),                                                  \
            .fallback = "0", .max = 1e9, .help = "any number; another gives other chances"         \
    }

enum sync { SYNC_LOCKED, SYNC_FREE };

/* As written; or else locked for a period in beats. */
static inline int sync_of(const struct node *cue, int written, const struct length *period)
{
    return node_find(cue, "sync") ? written : period->in_beats ? SYNC_LOCKED : SYNC_FREE;
}

/* From 0, where a motion starts, to 1. */
double effect_along(const struct effect_context *context, enum direction direction);

/* The same, but for a pattern that joins up: the last pixel stops one short of the first. */
double effect_around(const struct effect_context *context, enum direction direction);

/* The periods that have passed since the cue's start; 0 for a period that is not given. */
double effect_cycles(const struct effect_context *context, const struct length *period,
                     size_t frame);

/* From 0 up to 1, and the same whenever the seed, the pixel and `draw` are. */
double effect_chance(const struct effect_context *context, int seed, int64_t draw);

static inline double fraction_of(double value)
{
    return value - floor(value);
}

static inline double within_unit(double value)
{
    return fmax(0, fmin(value, 1));
}

#endif
