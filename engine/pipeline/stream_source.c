#include "engine/pipeline/stream_source.h"

#include <string.h>

#include "engine/encode/plan/plan.h"
#include "engine/mix/master.h"
#include "engine/stream/replay.h"

/*
 * A replay gives all chips of a frame, and the encoder asks for many frames of one chip. So recent
 * frames are kept in a ring, which holds what the encoder reads of a bus at a time.
 */
enum { MAX_RING_DUTIES = 1 << 21, MAX_RING_FRAMES = 2 * WINDOW_FRAMES };

struct stream_source {
    struct channel_source base;
    double brightness;
    struct replay replay;
    size_t stride, frame_size; /* in duties: of a chip, and of all chips */
    float *ring;
    int64_t capacity, first_frame, end_frame;
    bool failed;
    struct error error;
};

static float *duties_at(const struct stream_source *source, int64_t frame, size_t chip)
{
    return &source->ring[(size_t)(frame % source->capacity) * source->frame_size +
                         chip * source->stride];
}

static bool decode_next_frame(struct stream_source *source)
{
    int64_t frame = source->end_frame;
    if (!replay_seek(&source->replay, frame, &source->error)) {
        return false;
    }
    int64_t time_us = frame_time_us(source->base.rate, frame);
    for (size_t chip = 0; chip < source->replay.models.count; chip++) {
        const struct model *model = source->replay.models.models[chip];
        float *duties = duties_at(source, frame, chip);
        for (unsigned channel = 0; channel < model->chip->channels; channel++) {
            struct light light = model_light(model, channel);
            double duty = light_duty_at(&light, &(struct oscillator){0}, time_us);
            if (light.breath.ramp_s > 0) {
                int64_t elapsed_us = time_us - frame_time_us(source->base.rate, light.breath_frame);
                duty *= breath_fraction(&light.breath, (double)elapsed_us / 1e6);
            }
            duties[channel] = (float)duty;
        }
    }
    source->end_frame++;
    source->first_frame = MAX(source->first_frame, source->end_frame - source->capacity);
    return true;
}

static bool load_frame(struct stream_source *source, int64_t frame)
{
    if (frame < source->first_frame || frame > source->end_frame) {
        source->first_frame = source->end_frame = frame;
    }
    source->failed = source->failed || (frame == source->end_frame && !decode_next_frame(source));
    return !source->failed;
}

static void read_duties(struct channel_source *base, const struct channel_request *request,
                        float *duties, size_t stride)
{
    struct stream_source *source = (struct stream_source *)base;
    const struct device *device = request->device;
    memset(duties, 0, request->count * stride * sizeof *duties);
    for (size_t i = 0; i < request->count; i++) {
        int64_t frame = request->first_frame + (int64_t)i;
        if (frame >= 0 && frame < base->frame_count && load_frame(source, frame)) {
            memcpy(&duties[i * stride], duties_at(source, frame, device->index_on_bus),
                   device->chip->channels * sizeof *duties);
        }
    }
    master_apply(device, source->brightness, duties, request->count, stride);
}

static bool find_no_hints(struct channel_source *source, const struct device *device,
                          int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    (void)source, (void)device, (void)first_frame, (void)end_frame, (void)hints;
    return true;
}

static bool check_reads(struct channel_source *base, struct error *error)
{
    const struct stream_source *source = (struct stream_source *)base;
    return !source->failed || FAIL(error, "%s", source->error.message);
}

static void free_source(struct channel_source *base)
{
    struct stream_source *source = (struct stream_source *)base;
    replay_free(&source->replay);
    free(source->ring);
    free(source);
}

struct channel_source *stream_source_new(const struct stream *stream, size_t bus,
                                         struct error *error)
{
    static const struct channel_source_ops ops = {read_duties, find_no_hints, check_reads,
                                                  free_source};
    const struct bus_stream *own = &stream->buses.items[bus];
    struct stream_source *source = calloc(1, sizeof *source);
    if (!source) {
        error_set(error, "out of memory");
        return NULL;
    }
    source->base = (struct channel_source){&ops, stream->show->rate, stream->show->frame_count};
    for (size_t i = 0; i < own->setup.chip_count; i++) {
        source->stride = MAX(source->stride, own->setup.chips[i].chip->channels);
    }
    source->frame_size = MAX(1, source->stride * own->setup.chip_count);
    source->capacity = (int64_t)MIN(MAX_RING_FRAMES, MAX_RING_DUTIES / source->frame_size);
    source->ring = array_new((size_t)source->capacity * source->frame_size, sizeof *source->ring);
    if (!(source->ring ? replay_init(&source->replay, own, error) : FAIL_NO_MEMORY(error))) {
        free_source(&source->base);
        return NULL;
    }
    return &source->base;
}

void stream_source_set_brightness(struct channel_source *source, double brightness)
{
    ((struct stream_source *)source)->brightness = brightness;
}
