/* Where a preview is in its show. The caller passes the clock's time in. */
#ifndef CUELIGHT_EDITOR_PREVIEW_PLAYHEAD_H
#define CUELIGHT_EDITOR_PREVIEW_PLAYHEAD_H

#include "engine/show/timing.h"

struct playhead {
    struct frame_rate rate;
    int64_t duration_us;
    int64_t time_us;
    bool playing, looping;
    int64_t clock_us; /* when `time_us` was true */
};

void playhead_advance(struct playhead *playhead, int64_t clock_us);

/* At the end, play starts again from the top. */
void playhead_toggle(struct playhead *playhead);

void playhead_seek(struct playhead *playhead, int64_t time_us);

/* Pauses, and lands on a frame. */
void playhead_step(struct playhead *playhead, int64_t frames);

#endif
