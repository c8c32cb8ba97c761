/* Finds the blinks and breaths that reach a device, for the encoder. */
#ifndef CUELIGHT_ENGINE_MIX_HINTS_H
#define CUELIGHT_ENGINE_MIX_HINTS_H

#include "engine/mix/channel_source.h"
#include "engine/mix/layer.h"

/*
 * Appends those of a show layer that overlap the time range, by track and then by cue. Their ends
 * are limited to `max_end_us`. Returns false when memory runs out.
 */
bool layer_find_hints(const struct mix_layer *layer, const struct device *device,
                      struct interval time_us, int64_t max_end_us, struct hint_list *hints);

#endif
