/* Runs the booked breaths: their channels' levels stay at the top, and the chip scales them. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BREATHERS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BREATHERS_H

#include "devices/bus_setup.h"
#include "engine/encode/plan/plan.h"
#include "engine/encode/tactics/breath_allocation.h"

void breathers_apply(struct plan *plan, const struct breath_allocations *allocations);

/* Starts and stops them, frame by frame. Start with the first three set. */
struct breather_run {
    const struct breath_allocations *allocations;
    const struct bus_setup *setup;
    struct chip_state *states;
    size_t started, stopped;
};

/* Appends what goes ahead of the frame's levels, and what follows them. */
void breather_run_frame(struct breather_run *run, int64_t frame, struct bytes *ahead,
                        struct bytes *behind);

#endif
