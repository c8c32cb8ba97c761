/* Gives a chip's one group dimmer, frame by frame, to the chorus that saves the most with it. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_ENVELOPE_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_ENVELOPE_H

#include "engine/encode/tactics/dimming_group.h"

struct span {
    uint16_t first, end; /* within the window */
    uint16_t channels;
};

struct envelope {
    struct span spans[MAX_DIMMING_GROUPS]; /* from the last to the first, and apart */
    size_t span_count;
    float height[WINDOW_FRAMES]; /* within the spans; 0 to 1 */
    float carried; /* the height that the last window planned for this one's first frame, or 0 */
};

void envelope_plan(struct envelope *envelope, const struct plan *plan,
                   const struct chip_plan *chip);

#endif
