/*
 * Finds rapid flashing in one channel's light. The thresholds are those of WCAG 2's general flash
 * rule, with the channel's full light as 1. A flash is a pair of opposite changes of at least 0.1
 * whose darker end is below 0.8. Rapid means more than three flashes within a second.
 */
#ifndef CUELIGHT_ENGINE_FLASH_FLASH_DETECTOR_H
#define CUELIGHT_ENGINE_FLASH_FLASH_DETECTOR_H

#include "engine/document/timing.h"

#define FLASH_MIN_CHANGE 0.1F
#define FLASH_MAX_DARK 0.8F

enum { MAX_FLASHES_PER_S = 3, MAX_CHANGES_PER_S = 2 * MAX_FLASHES_PER_S };

/* When zeroed, the channel is dark. */
struct flash_detector {
    float extreme; /* the brightest or darkest light since the last change */
    uint32_t change_count;
    int32_t change_frames[MAX_CHANGES_PER_S]; /* a ring of the latest */
};

/*
 * Adds the light in a frame; frames without a change may be left out. If that completes more than
 * three flashes within a second, returns the frame in which they began. Otherwise returns -1.
 */
int64_t flash_detector_add(struct flash_detector *detector, struct frame_rate rate, int64_t frame,
                           float light);

#endif
