#include "engine/playback/mix_limit.h"

#include "engine/mix/mixer.h"
#include "engine/pipeline/stream_source.h"
#include "engine/rig/supply_lookup.h"

#include <stdlib.h>

enum { MEASURED_US = 1000000, RENEWAL_US = 500000, MIN_RISE_INTERVAL_US = 40000 };

void mix_limit_reset(struct mix_limit *limit)
{
    free(limit->meter);
    channel_source_free(limit->stream);
    *limit = (struct mix_limit){0};
}

static bool prepare(struct mix_limit *limit, const struct playable *playable, struct error *error)
{
    if (!limit->meter) {
        limit->meter = demand_meter_new(&playable->show->rig);
        limit->limiter = live_limiter_of_no_load();
    }
    if (!limit->stream && !playable_renders_cues(playable)) {
        limit->stream = stream_source_of_all_buses(playable->stream, error);
        if (!limit->stream) {
            return false;
        }
    }
    return limit->meter || FAIL_NO_MEMORY(error);
}

/* Lowers `lowest` to what frames `first` to `last` allow. */
static bool measure_frames(const struct mix_limit *limit, const struct mix_settings *mix,
                           int64_t first, int64_t last, struct allowed_gains *lowest,
                           struct error *error)
{
    struct channel_source *source = mixer_new(mix);
    struct allowed_gains allowed[DEMAND_BATCH_FRAMES];
    bool measured = source != NULL;
    for (int64_t frame = first; measured && frame <= last; frame += DEMAND_BATCH_FRAMES) {
        size_t count = (size_t)MIN(DEMAND_BATCH_FRAMES, last + 1 - frame);
        measured = demand_meter_measure(limit->meter, source, frame, count, allowed);
        for (size_t i = 0; measured && i < count; i++) {
            for (size_t supply = 0; supply < rig_supply_count(&mix->timeline->show->rig);
                 supply++) {
                lowest->of[supply] = MIN(lowest->of[supply], allowed[i].of[supply]);
            }
        }
    }
    measured = measured ? source->ops->check(source, error) : FAIL_NO_MEMORY(error);
    channel_source_free(source);
    return measured;
}

bool mix_limit_apply(struct mix_limit *limit, struct layer_set *set,
                     const struct playable *playable, const struct playhead *playhead,
                     int64_t now_us, struct error *error)
{
    const struct rig *rig = &playable->show->rig;
    if (!rig_is_limited(rig)) {
        return true;
    }
    if (!prepare(limit, playable, error)) {
        return false;
    }
    struct interval delays_us = rig_delay_range_us(rig);
    struct frame_slot first = playhead_slot(playhead, now_us, delays_us.end);
    struct frame_slot last = playhead_slot(playhead, now_us + MEASURED_US, delays_us.start);
    struct mix_settings mix = {
        .timeline = playable->timeline, .brightness = 1, .layers = set, .stream = limit->stream};
    struct allowed_gains allowed = set->gains;
    for (mix.lap = first.lap; mix.lap <= last.lap; mix.lap++) {
        if (!measure_frames(limit, &mix, mix.lap == first.lap ? MAX(0, first.frame) : 0,
                            mix.lap == last.lap ? last.frame : playable->show->frame_count - 1,
                            &allowed, error)) {
            return false;
        }
    }
    live_limiter_allow(&limit->limiter, &allowed, now_us);
    set->gains = limit->limiter.gains;
    set->safe_gains = demand_meter_safe_gains(limit->meter);
    set->gains_end_us = last.until_us == NEVER
                            ? NEVER
                            : set->origin_us + last.lap * playhead->duration_us +
                                  frame_time_us(playhead->rate, MAX(0, last.frame)) + 1;
    return true;
}

bool mix_limit_is_due(struct mix_limit *limit, const struct layer_set *set, int64_t now_us)
{
    int64_t age_us = now_us - set->created_us;
    return limit->meter &&
           ((set->gains_end_us != NEVER && age_us >= RENEWAL_US) ||
            (age_us >= MIN_RISE_INTERVAL_US && live_limiter_advance(&limit->limiter, now_us)));
}
