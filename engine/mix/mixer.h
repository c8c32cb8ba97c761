/* Stacks layers of pixel colours, and patches the result to device channels. */
#ifndef CUELIGHT_ENGINE_MIX_MIXER_H
#define CUELIGHT_ENGINE_MIX_MIXER_H

#include "engine/mix/layer_set.h"
#include "engine/mix/supply_gains.h"

struct mix_settings {
    const struct timeline *timeline;  /* the show, which gives the rig, the rate and the duration */
    const struct supply_gains *gains; /* its current limit, or NULL */
    double brightness;                /* see `master_apply` */

    /* The rest is optional. With layers, the source has LAYERED_FRAME_COUNT frames. */
    const struct layer_set *layers;
    int64_t lap;                   /* the loops of the show before frame 0 */
    struct channel_source *stream; /* gives the show's duties, in place of its cues */
};

/* Returns NULL when memory runs out. What the settings point to must outlive the source. */
struct channel_source *mixer_new(const struct mix_settings *mix);

/* The same for one show on its own. */
static inline struct channel_source *
mixer_of_show(const struct timeline *timeline, const struct supply_gains *gains, double brightness)
{
    return mixer_new(
        &(struct mix_settings){.timeline = timeline, .gains = gains, .brightness = brightness});
}

#endif
