/*
 * Finds the largest gain at which a frame stays within the limit of each supply that has
 * "dim_to_limit". It allows for the highest light that the encoder may give: a blink or a breath
 * that a chip might run counts at its peak, and each lit output at the top of its margin.
 */
#ifndef CUELIGHT_ENGINE_MIX_DEMAND_METER_H
#define CUELIGHT_ENGINE_MIX_DEMAND_METER_H

#include "engine/mix/channel_source.h"

enum { DEMAND_BATCH_FRAMES = 64 };

struct allowed_gains {
    float of[MAX_SUPPLIES]; /* by the supply's index; 1 where nothing needs dimming */
};

struct demand_meter;

/* Returns a meter to release with `free`, or NULL if memory runs out. Threads may share it. */
struct demand_meter *demand_meter_new(const struct rig *rig);

/*
 * Fills an entry of `allowed` for each of up to DEMAND_BATCH_FRAMES frames of an undimmed source.
 * Returns false if memory runs out.
 */
bool demand_meter_measure(const struct demand_meter *meter, struct channel_source *source,
                          int64_t first_frame, size_t count, struct allowed_gains *allowed);

/* Returns gains that are allowed whatever the lights show. */
struct allowed_gains demand_meter_safe_gains(const struct demand_meter *meter);

#endif
