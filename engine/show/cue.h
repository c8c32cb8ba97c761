/* Tracks and their cues. */
#ifndef CUELIGHT_ENGINE_SHOW_CUE_H
#define CUELIGHT_ENGINE_SHOW_CUE_H

#include "engine/show/recording.h"
#include "engine/show/rig/rig.h"

enum blend { BLEND_OVER, BLEND_ADD, BLEND_MAX, BLEND_MULTIPLY };

struct cue {
    const struct node *node;
    struct variant type; /* its schema is the start of a `struct effect` */
    int64_t start_us;
    struct length offset; /* in a pattern, this is its "at" */
    struct length length; /* its `us` are those from this start */
    struct length fade_in, fade_out;

    bool is_faulty;                    /* only in a show that was built in spite of errors */
    const struct cue *placed_by;       /* the pattern cue that this one comes from, or NULL */
    int64_t cut_us;                    /* by which that ends it early */
    const struct recording *recording; /* for a cue that plays one */
};

struct pattern {
    const struct node *node;
    const char *name;
    struct length length;
    LIST_OF(struct cue) cues;
};

struct track {
    const struct node *node;
    const char *target_name;
    int blend; /* enum blend */
    bool mute, solo;
    LIST_OF(struct cue) written;

    LIST_OF(struct cue) cues; /* with patterns spelt out */
    bool is_silenced;         /* by its own "mute", or another's "solo" */
    const struct target *target;
};

static inline int64_t cue_end_us(const struct cue *cue)
{
    return cue->start_us + cue->length.us - cue->cut_us;
}

#endif
