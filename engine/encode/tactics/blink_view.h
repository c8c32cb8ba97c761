/* What a chip would have to show for its own blinker to run a blink. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_VIEW_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_VIEW_H

#include "engine/encode/plan/register_range.h"
#include "engine/render/sampler.h"

struct blink_view {
    struct duties lit[SAMPLE_BLOCK_FRAMES]; /* with the blink held lit */
    uint16_t channels[SAMPLE_BLOCK_FRAMES]; /* those that the blinker can take */
};

/* The channels of each pixel with a wanted one and no unfit one. A part of a pixel would run out of
 * step with the rest. */
uint32_t whole_pixels(const struct device *device, uint32_t wanted, uint32_t unfit);

/* For up to STRIP_FRAMES frames. */
void blink_view_sample(struct blink_view *view, struct sampler *sampler,
                       const struct device *device, const struct cue *cue, int64_t first_frame,
                       size_t count);

#endif
