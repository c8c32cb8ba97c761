/* What changes the light while a show plays. */
#ifndef CUELIGHT_ENGINE_PIPELINE_LIVE_CONTROLS_H
#define CUELIGHT_ENGINE_PIPELINE_LIVE_CONTROLS_H

#include "engine/mix/layer_set.h"

struct live_controls {
    double brightness;
    struct layer_set *layers; /* made for this show; or NULL */
    int64_t lap;              /* the show's completed loops, which layers need to find their time */
};

#define NO_LIVE_CONTROLS ((struct live_controls){.brightness = 1})

/* Overwrites a copy that holds its own reference to the layers. NO_LIVE_CONTROLS drops that. */
static inline void live_controls_store(struct live_controls *stored, struct live_controls controls)
{
    layer_set_retain(controls.layers);
    layer_set_release(stored->layers);
    *stored = controls;
}

static inline bool live_controls_equal(const struct live_controls *a, const struct live_controls *b)
{
    return a->brightness == b->brightness && a->layers == b->layers && a->lap == b->lap;
}

#endif
