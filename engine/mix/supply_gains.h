/* The factors by which the LEDs of each supply are dimmed, to stay within its "limit_ma". */
#ifndef CUELIGHT_ENGINE_MIX_SUPPLY_GAINS_H
#define CUELIGHT_ENGINE_MIX_SUPPLY_GAINS_H

#include "engine/rig/rig.h"

/* When zeroed, it dims nothing. */
struct supply_gains {
    /*
     * For each supply, a gain for every `step_frames` frames, with straight lines between. It
     * reaches past the show's end, or is NULL if the supply is never dimmed.
     */
    float *curves[MAX_SUPPLIES];
    int64_t step_frames;
};

/* Returns a supply's gain in a frame of the show. */
float supply_gain_at(const struct supply_gains *gains, const struct supply *supply, int64_t frame);

void supply_gains_free(struct supply_gains *gains);

#endif
