/*
 * An effect is a type of cue. It paints a block of samples as a pure function of time and position.
 * To add one, write a file in this folder and add a row to the table in effect.c.
 */
#ifndef CUELIGHT_ENGINE_EFFECTS_EFFECT_H
#define CUELIGHT_ENGINE_EFFECTS_EFFECT_H

#include <math.h>

#include "engine/effects/cue.h"
#include "engine/effects/mark_cursor.h"
#include "engine/effects/sample_block.h"
#include "engine/effects/show_context.h"

/* A blink can be held lit or dark, to find what a chip's own blinker would have to show. */
enum hold { HOLD_NONE, HOLD_LIT, HOLD_DARK };

enum { MAX_EFFECT_FIELDS_SIZE = 256 }; /* of an effect's own struct */

/* What to paint: `pixels.count` pixels over `frame_count` frames. */
struct effect_context {
    struct show_context show;
    const struct target *target;
    const struct cue *cue;
    const void *fields;      /* the effect's own struct */
    struct pixel_run pixels; /* a part of one of the target's runs */
    const double *time_us;   /* of each frame, from the show's start; ascending, within the cue */
    size_t frame_count;
    size_t count; /* of samples */
    enum hold hold;

    /* These belong to the calling thread. They save time, and never change the result. */
    struct mark_cursors *mark_cursors;
    struct recording_cache *recording_cache; /* needed only for a cue with a recording */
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
    bool same_for_all_pixels; /* if so, it is asked for only one pixel */
    bool needs_loudness;
    bool reads_period; /* for more than `effect_cycles`, which follows a curve by itself */
    bool ignores_time; /* it looks the same whenever its cue starts */
    bool fills_cue;    /* without a "period", it takes as long as its cue */

    /* The rest are optional. This one is for an effect that a chip's blinker could run. */
    struct blink_timing (*blink)(const struct cue *cue);

    /* For an effect that a chip's gradation could run. Held lit, it stays at its peak. */
    struct breath_timing (*breath)(const struct cue *cue);

    /* For an effect that plays a recording: returns the file, and the first channel from 0. */
    const char *(*recording)(const struct cue *cue, size_t *first_channel);

    /* For an effect that shows a picture or a text. The path is as the show gives it. */
    struct bitmap_source (*bitmap)(const struct cue *cue);

    /* For the effect that places a pattern, which is never painted:
     * returns the pattern's name, and the part to play or NULL for all. */
    const char *(*pattern)(const struct cue *cue, const char **part);
};

/* Returns an effect's schema by its index in the table, or NULL past the end. */
const struct schema *effect_schema_at(size_t index);

static inline const struct effect *effect_of(const struct cue *cue)
{
    return (const struct effect *)cue->type.schema;
}

/* Paints the context's cue, with each field at the value that its curve gives. */
enum paint effect_paint(const struct effect_context *context, struct sample_block *block);

static inline int64_t effect_elapsed_us(const struct effect_context *context, size_t frame)
{
    return (int64_t)context->time_us[frame] - context->cue->origin_us;
}

#endif
