/* The parts of a show that effects can read. */
#ifndef CUELIGHT_ENGINE_EFFECTS_SHOW_CONTEXT_H
#define CUELIGHT_ENGINE_EFFECTS_SHOW_CONTEXT_H

#include "engine/audio/loudness.h"
#include "engine/document/bind.h"

struct mark {
    const struct node *node;
    const char *name;
    int64_t time_us;
    const char *set; /* or NULL */
};

struct show_context {
    const struct tempo *tempo;
    const struct mark *marks; /* in order of time */
    size_t mark_count;
    const struct loudness *loudness; /* NULL without audio */
};

#endif
