/*
 * Smooths the gains that hold a mix of layers within the supplies' limits. A trigger is not known
 * ahead, so a gain falls at once. It then holds and rises as a show's does; see limiter.h.
 */
#ifndef CUELIGHT_ENGINE_MIX_LIVE_LIMITER_H
#define CUELIGHT_ENGINE_MIX_LIVE_LIMITER_H

#include "engine/mix/demand_meter.h"

struct live_limiter {
    struct allowed_gains allowed, gains;
    int64_t rises_from_us[MAX_SUPPLIES];
};

/* Returns a limiter that dims nothing. */
struct live_limiter live_limiter_of_no_load(void);

/* Takes the gains that the coming frames allow. */
void live_limiter_allow(struct live_limiter *limiter, const struct allowed_gains *allowed,
                        int64_t now_us);

/* Lets the gains rise. Returns true if any has changed. */
bool live_limiter_advance(struct live_limiter *limiter, int64_t now_us);

/* Returns true if a gain is still below what is allowed. */
bool live_limiter_is_recovering(const struct live_limiter *limiter);

#endif
