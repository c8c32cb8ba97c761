/*
 * Estimates a show's supply current and chip temperatures from the outputs of the chip models. To
 * err on the safe side, each frame is treated as a steady state, and a hardware blink as always on.
 * A rig without a show is assessed with every LED fully on.
 */
#ifndef CUELIGHT_ENGINE_POWER_POWER_H
#define CUELIGHT_ENGINE_POWER_POWER_H

#include <stdatomic.h>

#include "engine/mix/supply_gains.h"
#include "engine/stream/stream.h"

#define MAX_JUNCTION_C 125.0 /* the same for every chip with a limit; some shut down there */

struct chip_heat {
    double watts;
    double junction_c; /* NAN where the datasheet gives no thermal resistance */
    int64_t frame;
};

struct current_peak {
    double current_ma; /* averaged over a PWM cycle */
    int64_t frame;
};

struct supply_report {
    struct current_peak peak;
    double min_gain; /* with "dim_to_limit", the lowest fraction of its light that is left */
    int64_t dimmed_frames;
};

struct power_report {
    struct current_peak total;                   /* of all supplies together */
    struct supply_report supplies[MAX_SUPPLIES]; /* by index */

    /* Each chip at its hottest, in the rig's order. NULL if the rig has no "power" section. */
    struct chip_heat *chips;
};

/* Describes when a peak occurs: "at 0:12.500", or "with every LED lit" for a rig alone. */
struct short_string power_format_when(const struct show *show, int64_t frame);

/*
 * Fills `report`, which must be zeroed, and adds a warning for each limit that is exceeded. The
 * `gains` are those that the stream was compiled with. The caller frees `report->chips`. Once
 * another thread sets the optional `cancel`, it ends with an error.
 */
void power_assess(const struct stream *stream, const struct supply_gains *gains,
                  const atomic_bool *cancel, struct power_report *report,
                  struct problems *problems);

#endif
