/* One layer of a mix. */
#ifndef CUELIGHT_ENGINE_MIX_LAYER_H
#define CUELIGHT_ENGINE_MIX_LAYER_H

#include "engine/render/timeline.h"

/*
 * Either a show or live levels. A show covers only the pixels that its cues paint, and its tracks
 * blend with the layers below as they do with each other. Live levels cover every pixel.
 */
struct mix_layer {
    const struct timeline *timeline;
    const uint8_t *levels; /* a byte for each channel of each fixture, in the rig's order */
};

/* Each show has its own copy of the rig. Returns the layer's fixture of the same name, or NULL. */
const struct fixture *layer_fixture(const struct mix_layer *layer, const struct fixture *fixture);

/* Returns the pixels that have at least one channel in the span. */
static inline struct interval span_pixels(const struct patch_span *span)
{
    size_t width = span->fixture->width;
    return (struct interval){(int64_t)(span->fixture_channel / width),
                             (int64_t)((span->fixture_channel + span->count + width - 1) / width)};
}

#endif
