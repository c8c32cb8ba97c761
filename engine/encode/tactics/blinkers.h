/* The blinkers tactic: a free-running blink on one of its chip's blinkers needs no traffic. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H

#include "engine/encode/plan/plan.h"

struct blink_allocation {
    struct hint_id hint_id;
    const struct device *device;
    int64_t first_frame, end_frame;
    int64_t ready_frame; /* the frame in which the blinker is programmed */
    unsigned blinker;
    uint8_t period, duty; /* register values */
};

/*
 * Programs the allocated blinker in the chip's plan, switches the blink's channels to it, and sets
 * their duties to those of the on phase.
 */
void blinker_apply(const struct plan *plan, struct chip_plan *chip,
                   const struct blink_allocation *allocation);

/* Sets the levels for the new duties. Call it after the last blinker or breather is applied. */
void blinkers_finish(const struct plan *plan);

#endif
