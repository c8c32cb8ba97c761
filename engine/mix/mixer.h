/* Stacks layers of pixel colours, and patches the result to device channels. */
#ifndef CUELIGHT_ENGINE_MIX_MIXER_H
#define CUELIGHT_ENGINE_MIX_MIXER_H

#include "engine/mix/demand_meter.h"
#include "engine/mix/layer.h"
#include "engine/mix/supply_gains.h"

struct mix_settings {
    /* From the bottom up. The first is a show, which gives the rig, the rate and the duration. */
    const struct mix_layer *layers;
    size_t layer_count;
    double brightness; /* see `master_apply` */

    /* The current limit: by frame for a show, or constant for live levels. Either may be NULL. */
    const struct supply_gains *gains;
    const struct allowed_gains *live_gains;
};

/*
 * Returns NULL when memory runs out. The list of layers is copied; everything else that the
 * settings point to must outlive the source. Levels may change between reads.
 */
struct channel_source *mixer_new(const struct mix_settings *mix);

/* The same for one show on its own. */
static inline struct channel_source *
mixer_of_show(const struct timeline *timeline, const struct supply_gains *gains, double brightness)
{
    return mixer_new(&(struct mix_settings){&(struct mix_layer){.timeline = timeline}, 1,
                                            brightness, gains, NULL});
}

#endif
