/* Plans a bus window by window: samples the show, runs the tactics, and counts what each saves. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLANNER_H
#define CUELIGHT_ENGINE_ENCODE_PLANNER_H

#include "engine/encode/plan/plan.h"
#include "engine/encode/plan/report.h"
#include "engine/encode/tactics/blink_allocation.h"

struct planner;

/* NULL when memory runs out. What is passed in must outlive it. */
struct planner *planner_new(const struct timeline *timeline, const struct bus *bus,
                            const struct blink_allocations *allocations, unsigned tactics,
                            bool ease_peaks);
void planner_free(struct planner *planner);

/* The next window, or NULL after the blackout. The caller sends it, and keeps `held` true. */
struct plan *planner_next(struct planner *planner, struct bus_report *report);

#endif
