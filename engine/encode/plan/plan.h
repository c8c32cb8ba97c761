/*
 * The wishes of a bus's chips with register maps, for a window of frames. A show is planned window
 * by window, so memory does not grow with its length. The end of a window is only looked at, and
 * is planned again as the start of the next.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_PLAN_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_PLAN_H

#include "engine/encode/plan/cost.h"
#include "engine/encode/plan/tactic.h"
#include "engine/render/sampler.h"

enum { COMMITTED_FRAMES = 1024, LOOKAHEAD_FRAMES = 192 };
enum { WINDOW_FRAMES = COMMITTED_FRAMES + LOOKAHEAD_FRAMES };

struct chip_plan {
    const struct device *device;
    struct chip_layout layout;
    union bank held; /* its registers, as far as they have been sent */
    struct duties *duties;
    struct register_range *ranges;
    bool changed; /* by the tactic in hand */

    /* An earlier chip with just the same to do in this window, whose results this one copies. */
    const struct chip_plan *twin;
};

struct plan {
    LIST_OF(struct chip_plan) chips;
    struct sampler *sampler;
    unsigned tactics;
    bool ease_peaks; /* a lower peak is worth more bytes */

    int64_t first_frame; /* FRAME_OF_SETUP where the set-up is planned too */
    size_t count;
    size_t committed; /* the frames that are sent from this window */
};

/* A frame's place in the window, or the nearest end of it. */
static inline size_t plan_index_of(const struct plan *plan, int64_t frame)
{
    return (size_t)MAX(0, MIN(frame - plan->first_frame, (int64_t)plan->count));
}

static inline struct frame_run plan_frame_run(const struct plan *plan, const struct chip_plan *chip)
{
    return (struct frame_run){chip->ranges, plan->count, chip->held, plan->first_frame < 0};
}

#endif
