/*
 * Decides which breaths run on the chips' own breathers. A channel qualifies only if, throughout
 * the scope, its duty equals `breath_fraction` times its duty at the breath's peak.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H

#include "engine/encode/tactics/allocation_scope.h"

struct breath_allocation {
    struct hint_id hint_id;
    const struct device *device;
    struct breather_config config;
    int64_t end_frame;
};

/* The same allocations, in two orders. */
struct breath_allocations {
    ARRAY_OF(struct breath_allocation) by_start, by_end;
};

/*
 * Allocates breathers, and appends a report on each breath in the scope. Returns false if memory
 * runs out.
 */
bool breaths_allocate(struct breath_allocations *allocations, const struct allocation_scope *scope,
                      struct blink_reports *reports);

/* Returns true if the chip's timing is close enough to replace the show's. */
bool breath_is_near(const struct breath *actual, const struct breath *wanted);

#endif
