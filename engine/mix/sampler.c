#include "engine/render/sampler.h"

#include "engine/mix/mixer.h"

struct sampler *sampler_new(const struct timeline *timeline)
{
    return (struct sampler *)mixer_new(&(struct mix_settings){
        .layers = &(struct mix_layer){.timeline = timeline}, .layer_count = 1, .brightness = 1});
}

void sampler_free(struct sampler *sampler)
{
    channel_source_free((struct channel_source *)sampler);
}

void sampler_run(struct sampler *sampler, const struct sample_request *request, float *duties,
                 size_t stride)
{
    channel_source_read((struct channel_source *)sampler,
                        &(struct channel_request){request->device, request->first_frame,
                                                  request->count, request->held_cue, request->hold},
                        duties, stride);
}
