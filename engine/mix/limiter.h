/*
 * Plans the gains that hold a show within its supplies' limits. All LEDs on a supply get the same
 * factor on their duties, so no hue changes. The gain falls ahead of each peak, stays down between
 * peaks that are close together, and then rises slowly.
 */
#ifndef CUELIGHT_ENGINE_MIX_LIMITER_H
#define CUELIGHT_ENGINE_MIX_LIMITER_H

#include <stdatomic.h>

#include "engine/mix/supply_gains.h"
#include "engine/show/show.h"

/* The rates are in L* per second, of a light at full duty. */
#define LIMITER_FALL_RATE 25.0
#define LIMITER_RISE_RATE 10.0
#define LIMITER_HOLD_S 4.0

/*
 * Fills `gains`, which must be zeroed. That renders the whole show once, if the rig has
 * "dim_to_limit". Fails once another thread sets the optional `cancel`. Free `gains` either way.
 */
bool limiter_plan(const struct show *show, const atomic_bool *cancel, struct supply_gains *gains,
                  struct error *error);

/* Returns `gain` raised by this much lightness, but no higher than `max_gain`. */
float limiter_raise_gain(float gain, double lightness, float max_gain);

#endif
