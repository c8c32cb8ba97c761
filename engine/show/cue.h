/* Tracks and their cues. */
#ifndef CUELIGHT_ENGINE_SHOW_CUE_H
#define CUELIGHT_ENGINE_SHOW_CUE_H

#include "engine/show/recording.h"
#include "engine/show/rig.h"

enum blend { BLEND_OVER, BLEND_ADD, BLEND_MAX, BLEND_MULTIPLY };

struct cue {
    const struct node *node;
    struct variant type; /* its schema is the start of a `struct effect` */
    int64_t start_us;
    struct length length;

    const struct recording *recording; /* for a cue that plays one */
};

struct track {
    const struct node *node;
    const char *target_name;
    int blend; /* enum blend */
    LIST_OF(struct cue) cues;

    const struct target *target;
};

static inline int64_t cue_end_us(const struct cue *cue)
{
    return cue->start_us + cue->length.us;
}

#endif
