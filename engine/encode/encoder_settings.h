/* The encoder's inputs and options. */
#ifndef CUELIGHT_ENGINE_ENCODE_ENCODER_SETTINGS_H
#define CUELIGHT_ENGINE_ENCODE_ENCODER_SETTINGS_H

#include "engine/encode/plan/report.h"
#include "engine/encode/tactics/blink_allocation.h"
#include "engine/encode/tactics/call_groups.h"

/*
 * Window sizes. The first window after a start commits only `first_frames`, so that the first frame
 * is ready soon. Later windows grow to `max_frames`. Each also plans `extra_frames` beyond those
 * that it commits.
 */
struct look_ahead {
    size_t first_frames, max_frames, extra_frames;
};

#define LOOK_AHEAD_COMPILE                                                                         \
    ((struct look_ahead){COMMITTED_FRAMES, COMMITTED_FRAMES, LOOKAHEAD_FRAMES})
#define LOOK_AHEAD_LIVE ((struct look_ahead){64, COMMITTED_FRAMES, LOOKAHEAD_FRAMES})
#define LOOK_AHEAD_SHORT ((struct look_ahead){64, 64, 64})
/* A trigger waits for the window that is being planned, and then discards it. */
#define LOOK_AHEAD_LAYERS ((struct look_ahead){8, 32, 16})

struct frame_size {
    uint32_t bytes, messages;
};

struct encoder_settings {
    const struct bus *bus;
    const struct bus_setup *setup; /* supplies the group addresses and the roll-over setting */
    unsigned tactics;
    struct look_ahead look_ahead;
    bool ease_peaks; /* spend extra bytes to lower the peak bus load */
    bool fit;        /* postpone changes where a frame is too large */

    /* The fraction of each frame's time that the bus may use, or NULL for all of it. */
    const float *time_budgets;

    /* The blinker and breather allocations of the whole show, or NULL to allocate per window. */
    const struct allocations *allocations;

    /* The chips' states before the setup preloads them, or NULL for ones that suit any show. */
    const struct chip_state *dark_states;

    /* Optional outputs. The encoder adds the baselines and each tactic's saving to the report. */
    struct survey *survey;
    struct bus_report *report;
};

#endif
