/*
 * A cue type. It paints one pixel over a run of frames, as a pure function of time. To add one,
 * write a file in effects/ and give it a row in effect.c.
 */
#ifndef CUELIGHT_ENGINE_EFFECTS_EFFECT_H
#define CUELIGHT_ENGINE_EFFECTS_EFFECT_H

#include <math.h>

#include "engine/effects/cue.h"
#include "engine/effects/show_context.h"
#include "engine/rig/rig.h"

enum { SAMPLE_BLOCK_FRAMES = 256 };

/* One pixel over a run of frames. Each emitter's levels lie together, so that loops vectorise. */
struct sample_block {
    double level[EMITTER_COUNT][SAMPLE_BLOCK_FRAMES];
    bool marked[SAMPLE_BLOCK_FRAMES];
    double opacity[SAMPLE_BLOCK_FRAMES];
};

/* A blink can be held lit or dark, to find what a chip's own blinker would have to show. */
enum hold { HOLD_NONE, HOLD_LIT, HOLD_DARK };

struct effect_context {
    struct show_context show;
    const struct target *target;
    const struct cue *cue;
    const void *fields;    /* the effect's own */
    const double *time_us; /* of each frame, from the show's start; all within the cue */
    size_t count;
    const struct fixture *fixture;
    size_t pixel, channel; /* its number within the target, and its first channel's */
    struct point point;
    enum hold hold;
};

/* What an effect has put in the strip. */
enum paint {
    PAINT_ALL,      /* a colour for every frame */
    PAINT_ALPHA,    /* the same, and an opacity: how far it shows over what lies beneath */
    PAINT_MARKED,   /* a colour for the marked frames; the rest are left alone */
    PAINT_RECORDED, /* the same, with amber and white given and not to be mixed */
    PAINT_MASK,     /* no colour: the marked frames go black, whatever the blend */
};

struct blink_timing {
    int64_t period_us;
    double duty;
    bool free; /* its phase does not matter */
};

struct breath_timing {
    struct breath breath;
    bool free;
};

struct effect {
    struct schema schema;
    enum paint (*paint)(const struct effect_context *context, struct sample_block *block);
    bool same_for_all_pixels;
    bool listens; /* to the audio's loudness */

    /* For an effect that a chip's blinker could run; else NULL. */
    struct blink_timing (*blink)(const struct cue *cue);

    /* The same for a chip's breather. Held lit, it stays at its top. */
    struct breath_timing (*breath)(const struct cue *cue);

    /* For an effect that plays a recording: its file, and the first channel from 0. Else NULL. */
    const char *(*recording)(const struct cue *cue, size_t *first_channel);

    /* For the effect that places a pattern, and is never painted: its name. Else NULL. */
    const char *(*pattern)(const struct cue *cue);
};

/* The table of effects; NULL past its end. */
const struct schema *effect_schema_at(size_t index);

static inline const struct effect *effect_of(const struct cue *cue)
{
    return (const struct effect *)cue->type.schema;
}

static inline int64_t effect_elapsed_us(const struct effect_context *context, size_t frame)
{
    return (int64_t)context->time_us[frame] - context->cue->start_us;
}

#endif
