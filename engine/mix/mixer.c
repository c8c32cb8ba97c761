#include "engine/mix/mixer.h"

#include "base/bits.h"
#include "engine/mix/master.h"
#include "engine/render/device_cues.h"
#include "engine/render/sampler.h"

struct mixer {
    struct channel_source base;
    const struct timeline *timeline;
    struct sampler *sampler;
    double brightness;
};

static void read_duties(struct channel_source *source, const struct channel_request *request,
                        float *duties, size_t stride)
{
    struct mixer *mixer = (struct mixer *)source;
    sampler_run(mixer->sampler,
                &(struct sample_request){request->device, request->first_frame, request->count,
                                         request->held_id, request->hold},
                duties, stride);
    master_apply(request->device, mixer->brightness, duties, request->count, stride);
}

struct hint_search {
    const struct show *show;
    int64_t from_us, to_us;
    struct hint_list *hints;
};

static bool add_hint(void *context, const struct device *device, const struct track *track,
                     const struct cue *cue)
{
    const struct hint_search *search = context;
    const struct effect *effect = effect_of(cue);
    (void)device;
    if (!(effect->blink || effect->breath) || cue->start_us >= search->to_us ||
        cue_end_us(cue) <= search->from_us) {
        return true;
    }
    struct hint hint = {.kind = effect->blink ? HINT_BLINK : HINT_BREATH,
                        .id = cue,
                        .start_us = cue->start_us,
                        .end_us = MIN(cue_end_us(cue), search->show->duration_us),
                        .cue = cue,
                        .track = track};
    if (effect->blink) {
        hint.blink = effect->blink(cue);
    } else {
        hint.breath = effect->breath(cue);
    }
    return ARRAY_PUSH(&search->hints->list, hint);
}

static bool find_hints(struct channel_source *source, const struct device *device,
                       int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    const struct timeline *timeline = ((struct mixer *)source)->timeline;
    struct hint_search search = {timeline->show, frame_time_us(source->rate, first_frame),
                                 frame_time_us(source->rate, end_frame), hints};
    return device_cues_visit(timeline, device, add_hint, &search);
}

static void free_mixer(struct channel_source *source)
{
    sampler_free(((struct mixer *)source)->sampler);
    free(source);
}

struct channel_source *mixer_new(const struct mix_settings *mix)
{
    static const struct channel_source_ops ops = {
        .read = read_duties, .find_hints = find_hints, .free = free_mixer};
    const struct timeline *timeline = mix->layers[0].timeline;
    struct mixer *mixer = malloc(sizeof *mixer);
    if (!mixer) {
        return NULL;
    }
    *mixer = (struct mixer){{&ops, timeline->show->rate, timeline->show->frame_count},
                            timeline,
                            sampler_new(timeline),
                            mix->brightness};
    if (!mixer->sampler) {
        free(mixer);
        return NULL;
    }
    return &mixer->base;
}

uint32_t channels_in_step(const struct device *device, uint32_t wanted, uint32_t excluded)
{
    uint32_t channels = 0;
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        unsigned width = span->fixture->width;
        unsigned end = MIN(span->device_channel + span->count, 32);
        unsigned partial = (width - (unsigned)(span->fixture_channel % width)) % width;
        for (unsigned first = span->device_channel + partial; first + width <= end;
             first += width) {
            uint32_t pixel = bits_range(first, width);
            channels |= pixel & wanted && !(pixel & excluded) ? pixel : 0;
        }
    }
    return channels;
}
