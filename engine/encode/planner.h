/*
 * Plans the chips with register maps, a window at a time: reads their duties, turns them into
 * register ranges, and runs the tactics on those.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLANNER_H
#define CUELIGHT_ENGINE_ENCODE_PLANNER_H

#include "engine/encode/encoder_settings.h"
#include "engine/encode/plan/plan.h"

struct planner;

/* Returns NULL when memory runs out. The settings must outlive the planner. */
struct planner *planner_new(const struct encoder_settings *settings);
void planner_free(struct planner *planner);

/* The caller keeps each chip's `held` up to date as it sends frames. */
struct plan *planner_plan(struct planner *planner);

/* Discards the plan. The next window starts at `frame`, from `states`. */
void planner_start(struct planner *planner, struct channel_source *source, int64_t frame,
                   const struct chip_state *states, bool is_setup);

/* Plans the window after the committed frames. Returns false when memory runs out. */
bool planner_advance(struct planner *planner);

/* The blinkers and breathers of the current window. */
const struct allocations *planner_allocations(const struct planner *planner);

#endif
