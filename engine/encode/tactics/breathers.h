/* Runs the allocated breaths: their channels' levels stay at the top, and the chip scales them. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BREATHERS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BREATHERS_H

#include "devices/bus_setup.h"
#include "engine/encode/tactics/breath_allocation.h"

void breathers_apply(struct plan *plan, const struct breath_allocations *allocations);

/* Starts and stops the breathers in the chips' states, frame by frame. */
struct breather_run {
    const struct breath_allocations *allocations;
    size_t started, stopped;
};

/* Stops every breather in `states`. The next advance starts those that should be running. */
void breather_run_restart(struct breather_run *run, const struct breath_allocations *allocations,
                          const struct bus_setup *setup, struct chip_state *states);

void breather_run_advance(struct breather_run *run, int64_t frame, struct chip_state *states);

#endif
