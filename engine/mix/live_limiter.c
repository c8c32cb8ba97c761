#include "engine/mix/live_limiter.h"

#include "engine/mix/limiter.h"

struct live_limiter live_limiter_of_no_load(void)
{
    struct live_limiter limiter = {0};
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        limiter.allowed.of[i] = limiter.gains.of[i] = 1;
    }
    return limiter;
}

bool live_limiter_advance(struct live_limiter *limiter, int64_t now_us)
{
    bool has_changed = false;
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        float gain = limiter->gains.of[i];
        int64_t *rises_from_us = &limiter->rises_from_us[i];
        if (limiter->allowed.of[i] <= gain) {
            limiter->gains.of[i] = limiter->allowed.of[i];
            *rises_from_us = now_us + (int64_t)(LIMITER_HOLD_S * US_PER_SECOND);
        } else if (now_us > *rises_from_us) {
            double elapsed_s = (double)(now_us - *rises_from_us) / US_PER_SECOND;
            limiter->gains.of[i] =
                limiter_raise_gain(gain, LIMITER_RISE_RATE * elapsed_s, limiter->allowed.of[i]);
            *rises_from_us = now_us;
        }
        has_changed |= limiter->gains.of[i] != gain;
    }
    return has_changed;
}

void live_limiter_allow(struct live_limiter *limiter, const struct allowed_gains *allowed,
                        int64_t now_us)
{
    live_limiter_advance(limiter, now_us);
    limiter->allowed = *allowed;
    live_limiter_advance(limiter, now_us);
}

bool live_limiter_is_recovering(const struct live_limiter *limiter)
{
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        if (limiter->gains.of[i] < limiter->allowed.of[i]) {
            return true;
        }
    }
    return false;
}
