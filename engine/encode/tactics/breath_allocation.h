/*
 * Decides which breaths run on the chips' own breathers. A channel goes on one only if, throughout
 * the scope, its duty is the breath's fraction of its duty at the top of the breath.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H

#include "engine/encode/tactics/allocation_scope.h"

struct breath_allocation {
    const void *hint_id;
    const struct device *device;
    struct breather_config breathing;
    int64_t end_frame;
};

/* The same allocations, in two orders. */
struct breath_allocations {
    ARRAY_OF(struct breath_allocation) by_start, by_end;
};

/* Appends a report on each breath in the scope. Returns false when memory runs out. */
bool breaths_allocate(struct breath_allocations *allocations, const struct allocation_scope *scope,
                      struct blink_reports *reports);

/* Whether a chip's breath is close enough to replace the show's. */
bool breath_is_near(const struct breath *given, const struct breath *wanted);

#endif
