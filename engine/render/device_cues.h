/* Every cue that reaches a device. */
#ifndef CUELIGHT_ENGINE_RENDER_DEVICE_CUES_H
#define CUELIGHT_ENGINE_RENDER_DEVICE_CUES_H

#include "engine/render/timeline.h"

typedef bool cue_visitor(void *context, const struct device *device, const struct track *track,
                         const struct cue *cue);

/* In the show's order. False when memory runs out, or as soon as `visit` is. */
bool device_cues_visit(const struct timeline *timeline, const struct device *device,
                       cue_visitor *visit, void *context);

#endif
