/* Tracks and their cues. */
#ifndef CUELIGHT_ENGINE_SHOW_TRACK_H
#define CUELIGHT_ENGINE_SHOW_TRACK_H

#include "engine/effects/cue.h"
#include "engine/rig/rig.h"

enum blend { BLEND_OVER, BLEND_ADD, BLEND_MAX, BLEND_MULTIPLY };

struct pattern {
    const struct node *node;
    const char *name;
    struct length length;
    LIST_OF(struct cue) cues;
};

struct track {
    const struct node *node;
    const char *target_name, *pixels, *folder;
    int blend; /* enum blend */
    bool mute, solo;
    LIST_OF(struct cue) written;

    LIST_OF(struct cue) cues;    /* `written`, with its patterns expanded */
    bool is_silenced;            /* by its own "mute", or another's "solo" */
    const struct target *target; /* the one that it names, or `picked` */
    struct target picked;        /* if it has "pixels" */
};

#endif
