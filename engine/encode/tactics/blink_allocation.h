/*
 * Decides which blinks run on the chips' own blinkers. Blinks with the same settings share one.
 * Where rates compete, a blinker goes to the set of blinks that saves the most bytes.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_ALLOCATION_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_ALLOCATION_H

#include "engine/encode/tactics/breath_allocation.h"

struct blink_allocation {
    const void *hint_id;
    const struct device *device;
    int64_t first_frame, end_frame;
    int64_t ready_frame; /* the frame in which the blinker is programmed */
    unsigned blinker;
    uint8_t period, duty; /* register values */
};

/* A zeroed struct is empty. */
struct allocations {
    ARRAY_OF(struct blink_allocation) blinks;
    struct breath_allocations breaths;
};

/*
 * Allocates blinkers and breathers, and appends a report on each hint in the scope. Returns false
 * if memory runs out. Call `allocations_free` in either case. If cancelled, it returns early with
 * fewer allocations.
 */
bool allocations_make(struct allocations *allocations, const struct allocation_scope *scope,
                      struct blink_reports *reports);

/* Frees the allocations, and leaves the struct empty. */
void allocations_free(struct allocations *allocations);

#endif
