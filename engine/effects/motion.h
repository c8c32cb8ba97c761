/* Fields and helpers for moving effects: positions along a direction, cycles and random numbers. */
#ifndef CUELIGHT_ENGINE_EFFECTS_MOTION_H
#define CUELIGHT_ENGINE_EFFECTS_MOTION_H

#include "base/random.h"
#include "engine/effects/effect.h"
#include "engine/effects/vector_math.h"

enum direction {
    DIRECTION_FORWARD, /* these two follow the pixel order; the rest use stage positions */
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

#define DIRECTION_FIELD(type, default_text)                                                        \
    {                                                                                              \
        FIELD("direction", FIELD_CHOICE, type, direction),                                         \
            .fallback = (default_text), .words = direction_words,                                  \
            .help = "which way it runs, by the pixels' order or their places"                      \
    }
#define PERIOD_FIELD(type, default_text, what)                                                     \
    {                                                                                              \
        FIELD("period", FIELD_LENGTH, type, period), .fallback = (default_text), .min = 1,         \
                                                     .is_period = true, .help = (what)             \
    }
#define FRACTION_FIELD(name, type, member, default_text, minimum, what)                            \
    {                                                                                              \
        FIELD(name, FIELD_NUMBER, type, member), .fallback = (default_text), .min = (minimum),     \
                                                 .max = 1, .help = (what)                          \
    }
#define COUNT_FIELD(name, type, member, default_text, what)                                        \
    {                                                                                              \
        FIELD(name, FIELD_INTEGER, type, member), .fallback = (default_text), .min = 1,            \
                                                  .max = 1000, .help = (what)                      \
    }
#define SYNC_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("sync", FIELD_CHOICE, type, sync),                                                   \
            .words = (const char *const[]){"locked", "free", NULL}, .help = "locked or free"       \
    }
#define SEED_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("seed", FIELD_INTEGER, type, seed), .fallback = "0", .max = 1e9,                     \
                                                  .help = "the random seed"                        \
    }

enum sync { SYNC_LOCKED, SYNC_FREE };

/* Returns "sync" if it is set. The default is locked for a period in beats, and free otherwise. */
static inline int sync_of(const struct node *cue, int written, const struct length *period)
{
    return node_find(cue, "sync") ? written : period->in_beats ? SYNC_LOCKED : SYNC_FREE;
}

/*
 * These fill in a value for each sample. `effect_along` gives the pixel's position in a direction,
 * from 0 where a motion starts to 1 where it ends. `effect_around` is for patterns that wrap
 * around: the last pixel stops one step short of 1. `effect_cycles` gives the periods that have
 * passed since the cue's start, or 0 if the period is not set.
 */
void effect_along(const struct effect_context *context, enum direction direction, double *position);
void effect_around(const struct effect_context *context, enum direction direction,
                   double *position);
void effect_cycles(const struct effect_context *context, const struct length *period,
                   double *cycles);

/* Like `effect_cycles`, but a period that is not set lasts as long as the cue. */
void effect_cycles_or_progress(const struct effect_context *context, const struct length *period,
                               double *cycles);

/* Returns the stage position of the block's pixel `pixel`. */
struct point effect_point(const struct effect_context *context, int pixel);

static inline bool is_upright(enum direction direction)
{
    return direction == DIRECTION_UP || direction == DIRECTION_DOWN;
}

/* Returns a direction at right angles to `direction`. */
enum direction direction_across(enum direction direction);

/* For a stripe from 0 to `width`. Its edges are soft, so that it glides from pixel to pixel. */
static inline double stripe_opacity(double position, double width)
{
    return clamp_unit(MIN(position, width - position) / (0.15 * width));
}

/* Returns the key to one of a seed's sequences of random numbers. */
static inline uint64_t effect_random_key_of(int seed, size_t sequence)
{
    return random_mix(random_mix((uint64_t)seed + 1) + sequence);
}

/* Returns the key to the random numbers of the block's pixel `pixel`. */
static inline uint64_t effect_random_key(const struct effect_context *context, int seed, int pixel)
{
    return effect_random_key_of(seed, context->pixels.target_pixel + (size_t)pixel);
}

/* Returns a number from 0 up to 1 that depends only on the key and the index. */
static inline double effect_random(uint64_t key, int64_t index)
{
    uint64_t state = key ^ random_mix((uint64_t)index);
    return random_unit(&state);
}

#endif
