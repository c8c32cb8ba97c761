/*
 * The register ranges of a bus's chips with register maps, for a window of frames. Planning goes
 * window by window, so memory does not grow with a show's length. The end of a window is only
 * look-ahead: it is planned again as the start of the next window.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_PLAN_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_PLAN_H

#include "engine/encode/plan/cost.h"
#include "engine/encode/plan/tactic.h"
#include "engine/mix/channel_source.h"

enum { READ_FRAMES = 256 }; /* the most frames that are read from the source at once */
enum { COMMITTED_FRAMES = 1024, LOOKAHEAD_FRAMES = 192 }; /* of the largest window */
enum { WINDOW_FRAMES = COMMITTED_FRAMES + LOOKAHEAD_FRAMES };

struct chip_plan {
    const struct device *device;
    struct chip_layout layout;
    union bank held; /* its registers, as far as they have been sent */
    struct duties *duties;
    struct register_range *ranges;
    bool changed; /* by the current tactic */

    /* An earlier chip with the same work in this window, whose results this one copies. */
    const struct chip_plan *twin;
};

struct plan {
    LIST_OF(struct chip_plan) chips;
    struct channel_source *source;
    unsigned tactics;
    bool ease_peaks; /* a lower peak is worth more bytes */

    int64_t first_frame;
    bool starts_in_setup; /* the first frame is the set-up, whose bytes cost nothing */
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
    return (struct frame_run){chip->ranges, plan->count, chip->held, plan->starts_in_setup};
}

#endif
