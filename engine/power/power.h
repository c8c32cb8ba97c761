/*
 * The current that a show draws and the heat that it makes, from the light of the chip models.
 * Each frame counts as if it lasted, and a chip's own blink as lit, so the figures err on the safe
 * side. A rig on its own is taken with every LED fully lit.
 */
#ifndef CUELIGHT_ENGINE_POWER_POWER_H
#define CUELIGHT_ENGINE_POWER_POWER_H

#include "engine/stream/stream.h"

#define MAX_JUNCTION_C 125.0 /* of every chip that has a limit; some shut down there */

struct chip_heat {
    double watts;
    double junction_c; /* NAN where the datasheet gives no thermal resistance */
    int64_t frame;
};

struct power_report {
    double peak_supply_ma; /* averaged over a PWM cycle */
    int64_t peak_frame;
    struct chip_heat
        *chips; /* at their hottest, in the rig's order; NULL where it has no "power" */
};

/* "at 0:12.500", or "with every LED lit". */
struct short_string power_moment(const struct show *show, int64_t frame);

/* Fills a zeroed report, and warns past a limit. The caller frees `chips`. */
void power_assess(const struct stream *stream, struct power_report *report,
                  struct problems *problems);

#endif
