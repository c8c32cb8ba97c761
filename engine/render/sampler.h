/* Deprecated: a thin wrapper around the mixer, for code that does not use channel sources yet. */
#ifndef CUELIGHT_ENGINE_RENDER_SAMPLER_H
#define CUELIGHT_ENGINE_RENDER_SAMPLER_H

#include "engine/effects/effect.h"
#include "engine/render/timeline.h"

struct sampler;

struct sample_request {
    const struct device *device;
    int64_t first_frame; /* those before the show's first and after its last are dark */
    size_t count;
    const struct cue *held_cue; /* a blink to hold, or NULL */
    enum hold hold;
};

/* NULL when memory runs out. The timeline must outlive it. */
struct sampler *sampler_new(const struct timeline *timeline);
void sampler_free(struct sampler *sampler);

/* Writes `stride` duties for each frame, by channel; those without a fixture are 0. */
void sampler_run(struct sampler *sampler, const struct sample_request *request, float *duties,
                 size_t stride);

#endif
