/*
 * Decides, for the whole show, which breaths run on the chips' own breathers. A pixel goes on one
 * only if, through the whole cue, its light is the breath's share of what it would be at the top.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BREATH_ALLOCATION_H

#include "engine/encode/plan/report.h"
#include "engine/render/timeline.h"

struct breath_allocation {
    const struct cue *cue;
    const struct device *device;
    struct breathing breathing;
    int64_t end_frame;
};

/* The same bookings twice. */
struct breath_allocations {
    ARRAY_OF(struct breath_allocation) by_start, by_end;
};

/* Reports on every breath that reaches the bus. False when memory runs out. */
bool breaths_allocate(const struct timeline *timeline, const struct bus *bus, bool use_breathers,
                      struct breath_allocations *allocations, struct blink_reports *reports);
void breath_allocations_free(struct breath_allocations *allocations);

/* Whether a chip's breath may stand in for the show's. */
bool breath_is_near(const struct breath *given, const struct breath *wanted);

#endif
