/*
 * The gain falls in a ramp that ends at each peak, as far as the block lets it look ahead. It then
 * holds for longer than a cycle of the lowest note, so that it does not follow the waveform.
 */
#include "engine/audio/peak_limiter.h"

#include <math.h>

#include "base/array.h"

/* The times are for a change of gain between 0 and 1. */
#define ATTACK_S 0.005F
#define RELEASE_S 0.5F

enum { BLOCK_SAMPLES = 1024, HOLD_MS = 50 };

static bool is_within_full_scale(const struct stereo *samples, size_t count)
{
    bool is_within = true;
    for (size_t i = 0; i < count; i++) {
        is_within &= MAX(fabsf(samples[i].left), fabsf(samples[i].right)) <= 1;
    }
    return is_within;
}

static void limit_block(struct peak_limiter *limiter, struct stereo *samples, size_t count)
{
    float attack_step = 1 / (ATTACK_S * (float)limiter->rate);
    float release_step = 1 / (RELEASE_S * (float)limiter->rate);
    float needed[BLOCK_SAMPLES];
    float later = 0;
    for (size_t i = count; i-- > 0;) {
        float peak = MAX(fabsf(samples[i].left), fabsf(samples[i].right));
        needed[i] = later = MAX(peak > 1 ? 1 - 1 / peak : 0, later - attack_step);
    }
    for (size_t i = 0; i < count; i++) {
        if (needed[i] >= limiter->reduction) {
            limiter->hold_samples = limiter->rate * HOLD_MS / 1000;
        }
        float release = limiter->hold_samples > 0 ? 0 : release_step;
        limiter->hold_samples -= limiter->hold_samples > 0;
        limiter->reduction = MAX(needed[i], limiter->reduction - release);
        samples[i].left *= 1 - limiter->reduction;
        samples[i].right *= 1 - limiter->reduction;
    }
}

void peak_limiter_apply(struct peak_limiter *limiter, struct stereo *samples, size_t count)
{
    if (limiter->reduction == 0 && is_within_full_scale(samples, count)) {
        return;
    }
    for (size_t done = 0; done < count; done += BLOCK_SAMPLES) {
        limit_block(limiter, samples + done, MIN(BLOCK_SAMPLES, count - done));
    }
}
