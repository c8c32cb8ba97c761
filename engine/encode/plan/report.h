/* What the compiler found and did. Bytes count from frame 0 to the blackout, addresses included. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_REPORT_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_REPORT_H

#include "engine/encode/plan/tactic.h"
#include "engine/power/power.h"

/* What other players would send. */
struct baselines {
    uint64_t full_frames; /* every level register, every frame */
    uint64_t changes;     /* a message for each register that changes */
    uint64_t best_delta;  /* those, joined into the cheapest runs; the same as no tactics */
};

enum blink_verdict {
    BLINK_ON_CHIP,
    BLINK_LOCKED,
    BLINK_NO_BLINKER,
    BLINK_NO_SUCH_RATE,
    BLINK_TOO_SHORT,
    BLINK_NOT_DARK,
    BLINK_NO_SAVING,
    BLINK_BLINKER_TAKEN,
    BLINK_TACTIC_OFF,
    BLINK_NO_BREATHER,
    BLINK_NO_SUCH_BREATH,
};

/* One blink or breath on one chip. */
struct blink_report {
    const struct cue *cue;
    const struct track *track;
    const struct device *device;
    enum blink_verdict verdict;
    unsigned blinker;
    double period_s; /* the chip's nearest */
    int64_t saving;  /* an estimate, in bytes */
};

struct device_report {
    double peak_ma, peak_without_offset_ma;
};

struct bus_report {
    uint64_t bytes, stops, clocks;
    struct baselines baselines;
    int64_t saved[TACTIC_COUNT]; /* these add up to best_delta less bytes, unless it was fitted */

    double mean_load, peak_load; /* 1 fills the frame's time */
    int64_t peak_frame;
    int64_t overloaded_frames, first_overloaded_frame;

    int64_t fitted_frames; /* those in which a change was put off */
    double worst_error;    /* in duty */
    int64_t worst_error_frame;

    struct device_report *devices; /* in the bus's order */
};

struct blink_reports {
    ARRAY_OF(struct blink_report) list;
};

struct report {
    LIST_OF(struct bus_report) buses;
    struct blink_reports blinks; /* by bus, then device, then the show's order */
    struct power_report power;
};

/* A word for scripts, and the reason in a sentence. */
const char *blink_verdict_name(enum blink_verdict verdict);
const char *blink_verdict_reason(enum blink_verdict verdict);

/* The sums over all buses of the byte counts. */
struct bus_report report_total(const struct report *report);

void report_free(struct report *report);

#endif
