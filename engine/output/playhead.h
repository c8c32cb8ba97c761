/*
 * A show's position, as a linear function of clock time. Every deadline is computed from that
 * function, so lateness does not accumulate. The caller passes in the clock time.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_PLAYHEAD_H
#define CUELIGHT_ENGINE_OUTPUT_PLAYHEAD_H

#include "base/clock.h"
#include "engine/show/show.h"

struct playhead {
    struct frame_rate rate;
    int64_t duration_us;
    int64_t time_us;    /* negative before the start */
    int64_t laps;       /* loops completed since the last seek */
    int64_t clock_us;   /* the clock time of `time_us`; the playhead waits until then */
    double rate_offset; /* 0.001 runs 0.1 % faster than the clock */
    bool playing, looping;
    bool holds;     /* no blackout before or after the show, since another adjoins it */
    bool rounds_up; /* paused between frames, it shows the later, which has a cue that starts there
                     */
    unsigned jumps; /* counts seeks, so that followers can distinguish them from drift */
};

/* Returns a playhead that is playing, and is at `time_us` when the clock reads `clock_us`. */
struct playhead playhead_of(const struct show *show, int64_t time_us, int64_t clock_us);

/* Updates the position to `clock_us`. At the end of the show, it loops or pauses. */
void playhead_advance(struct playhead *playhead, int64_t clock_us);

/* Changes the playback speed from `clock_us` on, without changing the position. */
void playhead_set_rate_offset(struct playhead *playhead, double rate_offset, int64_t clock_us);

/* Returns the clock time at which the current loop ends, or NEVER while paused. */
int64_t playhead_end_us(const struct playhead *playhead);

/* Toggles between playing and paused. At the end of the show, it restarts from the beginning. */
void playhead_toggle(struct playhead *playhead);

/* Moves to `time_us`, clamped to the show. */
void playhead_seek(struct playhead *playhead, int64_t time_us);

/* Pauses, and moves by a number of frames, to the start of a frame. */
void playhead_step(struct playhead *playhead, int64_t frames);

/* Returns a time within the frame to show. */
int64_t playhead_shown_us(const struct playhead *playhead);

/* A frame, from FRAME_OF_SETUP to the final blackout, and the clock interval in which it shows. */
struct frame_slot {
    int64_t frame;
    int64_t from_us, until_us;
    int64_t lap; /* loops completed before it, since the last seek */
};

/* Returns the frame due at `clock_us`, for lights that run `delay_us` behind the playhead. */
struct frame_slot playhead_slot(const struct playhead *playhead, int64_t clock_us,
                                int64_t delay_us);

#endif
