/*
 * Decides, for the whole show, which blinks run on the chips' own blinkers. Blinks with the same
 * settings share one. Where rates compete, a blinker goes to the set that saves the most bytes.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_ALLOCATION_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_ALLOCATION_H

#include "engine/encode/tactics/breath_allocation.h"

struct blink_allocation {
    const struct cue *cue;
    const struct device *device;
    int64_t first_frame, end_frame;
    int64_t ready_frame; /* the blinker is programmed from here on */
    unsigned blinker;
    uint8_t period, duty; /* register values */
};

struct blink_allocations {
    ARRAY_OF(struct blink_allocation) list;
    struct breath_allocations breaths;
};

/* Reports on every blink that reaches the bus. False when memory runs out. */
bool blinks_allocate(const struct timeline *timeline, const struct bus *bus, bool use_blinkers,
                     struct blink_allocations *allocations, struct blink_reports *reports);

#endif
