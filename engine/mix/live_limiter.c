#include "engine/mix/live_limiter.h"

#include <string.h>

#include "engine/mix/limiter.h"
#include "engine/mix/mixer.h"
#include "engine/rig/supply_lookup.h"

struct live_limiter {
    const struct rig *rig;
    struct demand_meter *meter;
    struct channel_source *source;
    struct allowed_gains allowed, gains;
    int64_t rises_from_us[MAX_SUPPLIES];
    uint8_t levels[];
};

struct live_limiter *live_limiter_new(const struct timeline *timeline)
{
    const struct rig *rig = &timeline->show->rig;
    struct live_limiter *limiter = calloc(1, sizeof *limiter + rig->fixture_channel_count);
    if (!limiter) {
        return NULL;
    }
    struct mix_layer layers[] = {{.timeline = timeline}, {.levels = limiter->levels}};
    limiter->rig = rig;
    limiter->meter = demand_meter_new(rig);
    limiter->source = mixer_new(
        &(struct mix_settings){.layers = layers, .layer_count = COUNT_OF(layers), .brightness = 1});
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        limiter->allowed.of[i] = limiter->gains.of[i] = 1;
    }
    if (!limiter->meter || !limiter->source) {
        live_limiter_free(limiter);
        return NULL;
    }
    return limiter;
}

void live_limiter_free(struct live_limiter *limiter)
{
    if (limiter) {
        channel_source_free(limiter->source);
        free(limiter->meter);
        free(limiter);
    }
}

bool live_limiter_advance(struct live_limiter *limiter, int64_t now_us)
{
    bool has_changed = false;
    for (size_t i = 0; i < rig_supply_count(limiter->rig); i++) {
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

/* Live levels cover every pixel, so any frame of the show gives the same duties. */
bool live_limiter_set_levels(struct live_limiter *limiter, const uint8_t *levels, int64_t now_us)
{
    live_limiter_advance(limiter, now_us);
    memcpy(limiter->levels, levels, limiter->rig->fixture_channel_count);
    bool measured = demand_meter_measure(limiter->meter, limiter->source, 0, 1, &limiter->allowed);
    live_limiter_advance(limiter, now_us);
    return measured;
}

const struct allowed_gains *live_limiter_gains(const struct live_limiter *limiter)
{
    return &limiter->gains;
}
