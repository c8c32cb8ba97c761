/*
 * Holds live levels within the supplies' limits. Nothing is known ahead, so a gain falls together
 * with the levels that need it. It then holds and rises as a show's does; see limiter.h.
 */
#ifndef CUELIGHT_ENGINE_MIX_LIVE_LIMITER_H
#define CUELIGHT_ENGINE_MIX_LIVE_LIMITER_H

#include "engine/mix/demand_meter.h"
#include "engine/render/timeline.h"

struct live_limiter;

/*
 * Returns a limiter for a rig with "dim_to_limit", or NULL if memory runs out. The timeline must
 * outlive it.
 */
struct live_limiter *live_limiter_new(const struct timeline *timeline);

/* Accepts NULL. */
void live_limiter_free(struct live_limiter *limiter);

/* Takes new levels; see `struct mix_layer`. Returns false if memory runs out. */
bool live_limiter_set_levels(struct live_limiter *limiter, const uint8_t *levels, int64_t now_us);

/* Lets the gains rise. Returns true if any has changed. */
bool live_limiter_advance(struct live_limiter *limiter, int64_t now_us);

const struct allowed_gains *live_limiter_gains(const struct live_limiter *limiter);

#endif
