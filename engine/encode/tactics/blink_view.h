/* The levels and channels that a chip needs in order to run a blink on its own blinker. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_VIEW_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_VIEW_H

#include "engine/encode/plan/plan.h"

struct blink_view {
    struct duties lit[READ_FRAMES]; /* the duties during the blink's on phase */
    uint16_t channels[READ_FRAMES]; /* those that the blinker can drive */
};

/* Fills the view for up to READ_FRAMES frames. */
void blink_view_read(struct blink_view *view, struct channel_source *source,
                     const struct device *device, struct hint_id hint_id, int64_t first_frame,
                     size_t count);

#endif
