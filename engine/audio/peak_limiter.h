/*
 * Keeps sound within full scale by lowering its gain, since clipping would distort it. It adds no
 * delay, and does not change sound that is within full scale already.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_PEAK_LIMITER_H
#define CUELIGHT_ENGINE_AUDIO_PEAK_LIMITER_H

#include "engine/audio/decoder.h"

/* Initialise with only `rate` set. */
struct peak_limiter {
    int rate;
    float reduction;  /* 1 minus the gain */
    int hold_samples; /* until the gain may rise again */
};

/* Limits the next `count` samples in place. */
void peak_limiter_apply(struct peak_limiter *limiter, struct stereo *samples, size_t count);

#endif
