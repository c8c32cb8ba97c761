/*
 * Where a show is, as a straight line through the clock's time. Every deadline is worked out from
 * that line, so lateness never adds up. The caller passes the clock's time in.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_PLAYHEAD_H
#define CUELIGHT_ENGINE_OUTPUT_PLAYHEAD_H

#include "engine/show/show.h"

#define NEVER INT64_MAX

struct playhead {
    struct frame_rate rate;
    int64_t duration_us;
    int64_t time_us;    /* negative before the start */
    int64_t laps;       /* since the last jump */
    int64_t clock_us;   /* when `time_us` was true; until then, the playhead waits there */
    double rate_offset; /* 0.001 runs a thousandth faster than the clock */
    bool playing, looping;
    bool holds;     /* outside the show the light stays as it is, since another show adjoins */
    unsigned jumps; /* counts seeks, so that followers can tell them from drift */
};

/* Playing from `time_us` at `clock_us`. */
struct playhead playhead_of(const struct show *show, int64_t time_us, int64_t clock_us);

void playhead_advance(struct playhead *playhead, int64_t clock_us);

/* Changes its speed from now on, with no jump. */
void playhead_set_rate_offset(struct playhead *playhead, double rate_offset, int64_t clock_us);

/* The clock's time at the end of the present lap; NEVER while it is paused. */
int64_t playhead_end_us(const struct playhead *playhead);

/* At the end, play starts again from the top. */
void playhead_toggle(struct playhead *playhead);

void playhead_seek(struct playhead *playhead, int64_t time_us);

/* Pauses, and lands on a frame. */
void playhead_step(struct playhead *playhead, int64_t frames);

/* A frame, from FRAME_OF_SETUP to the blackout, and the clock's times between which it shows. */
struct frame_slot {
    int64_t frame;
    int64_t from_us, until_us;
};

/* For lights that run `delay_us` behind the playhead. */
struct frame_slot playhead_slot(const struct playhead *playhead, int64_t clock_us,
                                int64_t delay_us);

#endif
