/* Finds the blinks and breaths that reach a device, for the encoder. */
#ifndef CUELIGHT_ENGINE_MIX_HINTS_H
#define CUELIGHT_ENGINE_MIX_HINTS_H

#include "engine/mix/channel_source.h"
#include "engine/mix/layer.h"

/*
 * Appends those of a show that overlap the time range, by track and then by cue. Returns false when
 * memory runs out.
 */
bool show_find_hints(const struct timeline *timeline, const struct device *device,
                     struct interval time_us, struct hint_list *hints);

/*
 * The same for a layer, on the time line of a mix whose time 0 is the clock time `origin_us`. A
 * blink that fills a looping show becomes one hint.
 */
bool layer_find_hints(const struct layer *layer, int64_t origin_us, const struct device *device,
                      struct interval time_us, struct hint_list *hints);

#endif
