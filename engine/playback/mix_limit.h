/*
 * Holds a mix of layers within the limits of the supplies that have "dim_to_limit". It measures the
 * coming second at each trigger, and again before that second is over. Should it be late, the
 * frames that it has not measured are dimmed as if every light were fully on.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_MIX_LIMIT_H
#define CUELIGHT_ENGINE_PLAYBACK_MIX_LIMIT_H

#include "engine/mix/layer_set.h"
#include "engine/mix/live_limiter.h"
#include "engine/output/playhead.h"
#include "engine/pipeline/playable.h"

/* Start with it zeroed. */
struct mix_limit {
    struct demand_meter *meter;    /* NULL until a rig with a limit has layers */
    struct channel_source *stream; /* for a show that is not rendered from its cues */
    struct live_limiter limiter;
};

/* Call it before the playable changes, and at the end. */
void mix_limit_reset(struct mix_limit *limit);

/* Sets the gains of a new set, whose frames are those of `playhead`. */
bool mix_limit_apply(struct mix_limit *limit, struct layer_set *set,
                     const struct playable *playable, const struct playhead *playhead,
                     int64_t now_us, struct error *error);

/* Returns true if the set should be replaced, because its gains run out soon or may rise. */
bool mix_limit_is_due(struct mix_limit *limit, const struct layer_set *set, int64_t now_us);

/* Returns true while the gains are still rising after a peak. */
static inline bool mix_limit_is_recovering(const struct mix_limit *limit)
{
    return limit->meter && live_limiter_is_recovering(&limit->limiter);
}

#endif
