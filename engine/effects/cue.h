/* A cue: one effect, placed in time. */
#ifndef CUELIGHT_ENGINE_EFFECTS_CUE_H
#define CUELIGHT_ENGINE_EFFECTS_CUE_H

#include "engine/document/bind.h"
#include "engine/effects/bitmap.h"
#include "engine/effects/recording.h"

struct cue {
    const struct node *node;
    struct variant type; /* its schema is the start of a `struct effect` */
    int64_t start_us;
    struct length offset; /* in a pattern, this is its "at" */
    struct length length; /* `us` is the duration from `start_us` */
    struct length fade_in, fade_out;

    bool is_faulty;                    /* has an error; see `show_build_anyway` */
    const struct cue *placed_by;       /* the pattern cue that this one comes from, or NULL */
    int64_t cut_us;                    /* how much the end of that cue shortens this one */
    const struct recording *recording; /* for a cue that plays one */
    const struct bitmap *bitmap;       /* for a cue that shows one; NULL if it was not loaded */
};

static inline int64_t cue_end_us(const struct cue *cue)
{
    return cue->start_us + cue->length.us - cue->cut_us;
}

#endif
