/*
 * The compiler's report. Byte counts run from frame 0 to the final blackout, including addresses.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_REPORT_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_REPORT_H

#include "engine/encode/plan/tactic.h"
#include "engine/power/power.h"
#include "engine/stream/loads.h"

/* The bytes that simpler encodings would send, for comparison. */
struct baselines {
    uint64_t full_frames; /* every level register, every frame */
    uint64_t changes;     /* a message for each register that changes */
    uint64_t best_delta;  /* the changes joined into the cheapest runs, as with no tactics */
    uint64_t peak_clocks; /* bus clocks of the best delta's largest frame */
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
    BLINK_NO_SUCH_TIMING,
    BLINK_OUTSIDE_TOLERANCE,
    BLINK_UNEQUAL_CURRENTS,
};

/* One blink or breath on one chip. */
struct blink_report {
    const struct cue *cue;
    const struct track *track;
    const struct device *device;
    enum blink_verdict verdict;
    unsigned blinker;
    double period_s; /* the nearest period that the chip supports */
    int64_t saving;  /* an estimate, in bytes */
};

/* A chip's LED current within a PWM cycle: the largest values in any frame. */
struct supply_currents {
    double peak_ma;
    double step_ma; /* switched on at one instant; measured only on chips with an offset */
};

struct device_report {
    struct supply_currents with_offset, without_offset;
    int64_t ineffective_frames; /* in which an output is lit with an ineffective PWM level */
};

struct bus_report {
    bool can_save; /* false if every message holds a whole chip */
    uint64_t bytes, stops;
    struct baselines baselines;
    int64_t saved[TACTIC_COUNT]; /* bytes, each measured separately */
    unsigned dropped_tactics;    /* not used, because the bus does better without them */
    int64_t accuracy_bytes;      /* what meeting a `tolerance` adds to the best delta */

    /* Bus clocks of the largest frame, in the pass of the compile where that was smallest. */
    uint64_t min_peak_clocks;

    bool resends_currents; /* see `bus_setup_resends_currents` */
    struct load_summary load;
    struct load_summary wire_load; /* of all buses on its wire */
    double health_check_load;      /* an estimate of the mean load that a player's checks add */

    int64_t fitted_frames; /* frames in which a change was postponed */
    double worst_error;    /* the largest duty error in those frames */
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
    int64_t ineffective_frames; /* those of all devices, each counted once */
};

/* Return a verdict's identifier for scripts, and its explanation for users. */
const char *blink_verdict_name(enum blink_verdict verdict);
const char *blink_verdict_reason(enum blink_verdict verdict);

/* Returns a report in which only the byte counts are set, summed over all buses. */
struct bus_report report_total(const struct report *report);

/* Like `report_total`, but only for the buses that can save, or only for the others. */
struct bus_report report_subtotal(const struct report *report, bool can_save);

/*
 * Returns the bytes saved that no tactic accounts for, which may be negative. Savings are measured
 * on the plan, one window at a time, and leave out the changes that fitting drops.
 */
int64_t bus_report_remainder(const struct bus_report *report);

/* Returns the slowest valid `clock` that fits `clocks` into a frame, or 0 if `clocks` is 0. */
double report_clock_hz(struct frame_rate rate, uint64_t clocks);

void report_free(struct report *report);

#endif
