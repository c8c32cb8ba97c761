/* Turns a colour for each frame into the plainest cues that show it: set, blink or keys. */
#ifndef CUELIGHT_FORMATS_IMPORT_FRAME_RUNS_H
#define CUELIGHT_FORMATS_IMPORT_FRAME_RUNS_H

#include "formats/import/draft_show.h"

struct frame_source {
    /* For a frame from 0. False where nothing is drawn, so that what lies beneath shows. */
    bool (*paint)(const void *context, int64_t frame, struct color *color);
    const void *context;
    int64_t first_frame, count, step_us;
};

void frame_runs_add(struct draft_show *draft, struct node *cues, const struct frame_source *source);

#endif
