/* A cue: one effect, placed in time. */
#ifndef CUELIGHT_ENGINE_EFFECTS_CUE_H
#define CUELIGHT_ENGINE_EFFECTS_CUE_H

#include "engine/document/bind.h"
#include "engine/effects/bitmap.h"
#include "engine/effects/curve.h"
#include "engine/effects/recording.h"

struct cue {
    const struct node *node;
    struct variant type; /* its schema is the start of a `struct effect` */
    int64_t start_us;
    struct length offset; /* in a pattern, this is its "at" */
    struct length length; /* `us` is the duration from `start_us` */
    struct length fade_in, fade_out;
    double opacity;
    LIST_OF(struct curve) curves;
    struct length skip;  /* how much of the effect's start is left out */
    struct length whole; /* the effect's length; `us` is the duration from `origin_us` */
    const char *part;    /* in a pattern, the part that it belongs to, or NULL */

    int64_t origin_us;   /* when the effect's own time begins: `skip` before the start */
    bool changes_fields; /* it has a curve other than on its opacity */

    bool is_faulty;                    /* has an error; see `show_build_anyway` */
    const struct cue *placed_by;       /* the pattern cue that this one comes from, or NULL */
    int64_t hidden_us, cut_us;         /* how much that cue takes off its start and its end */
    const struct recording *recording; /* for a cue that plays one */
    const struct bitmap *bitmap;       /* for a cue that shows one; NULL if it was not loaded */
};

/* A cue shows from `cue_begin_us` until `cue_end_us`. */
static inline int64_t cue_begin_us(const struct cue *cue)
{
    return cue->start_us + cue->hidden_us;
}

static inline int64_t cue_end_us(const struct cue *cue)
{
    return cue->start_us + cue->length.us - cue->cut_us;
}

/* Sets the start, and the times and durations that depend on it. */
void cue_place(struct cue *cue, const struct tempo *tempo, int64_t start_us);

/* Finds the field of each curve. `opacity` is the cue's own field of that name. */
void cue_link_curves(struct cue *cue, const struct field *opacity, struct binder *binder);

/* Returns "opacity" times the value of each curve on it. The fades are not included. */
double cue_opacity(const struct cue *cue, const struct tempo *tempo, int64_t time_us);

/* Returns the curve on the effect's period, of which it has at most one, or NULL. */
const struct curve *cue_period_curve(const struct cue *cue);

#endif
