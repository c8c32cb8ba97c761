/* What changes the light while a show plays. */
#ifndef CUELIGHT_ENGINE_PIPELINE_LIVE_CONTROLS_H
#define CUELIGHT_ENGINE_PIPELINE_LIVE_CONTROLS_H

#include "engine/mix/demand_meter.h"

struct live_controls {
    double brightness;
    const uint8_t *levels; /* NULL, or a layer on top of the show; see `struct mix_layer` */
    const struct allowed_gains *gains; /* from a `live_limiter` for those levels, or NULL */
};

#define NO_LIVE_CONTROLS ((struct live_controls){.brightness = 1})

/* A copy of the controls and of what they point to. Its owner frees `levels`. */
struct stored_controls {
    double brightness;
    struct bytes levels; /* empty without live levels */
    struct allowed_gains gains;
    bool has_gains;
};

/* Returns false if memory runs out. */
bool stored_controls_set(struct stored_controls *stored, const struct live_controls *controls,
                         size_t level_count);

/* The result points into `stored`. */
struct live_controls stored_controls_get(const struct stored_controls *stored);

#endif
