#include "engine/pipeline/stream_source.h"

#include <math.h>
#include <string.h>

#include "engine/encode/plan/plan.h"
#include "engine/mix/master.h"
#include "engine/rig/drive.h"
#include "engine/stream/replay.h"

/*
 * A replay gives all chips of a frame, and the encoder asks for many frames of one chip. So recent
 * frames are kept in a ring, which holds what the encoder reads of a bus at a time.
 */
enum { MAX_RING_DUTIES = 1 << 21, MAX_RING_FRAMES = 2 * WINDOW_FRAMES };

/* A blink or a breath that a chip runs in the stream. Its address is the id of its hint. */
struct modulation {
    struct light light; /* at a duty of 1 */
    struct modulation *older;
};

struct stream_source {
    struct channel_source base;
    const struct bus *bus;
    double brightness;
    struct replay replay;
    size_t stride, frame_size; /* in duties: of a chip, and of all chips */
    float *ring;               /* with blinks and breaths at their peak */
    size_t mapped_count;       /* only these chips, which come first, can blink or breathe */
    const struct modulation **modulation_ring; /* NULL for a steady channel */
    struct modulation *newest;
    struct arena arena;
    int64_t capacity, first_frame, end_frame;
    bool failed;
    struct error error;
};

static float *duties_at(const struct stream_source *source, int64_t frame, size_t chip)
{
    return &source->ring[(size_t)(frame % source->capacity) * source->frame_size +
                         chip * source->stride];
}

static const struct modulation **modulations_at(const struct stream_source *source, int64_t frame,
                                                size_t chip)
{
    size_t row = (size_t)(frame % source->capacity) * source->mapped_count + chip;
    return &source->modulation_ring[row * VEC16_SIZE];
}

static bool has_same_timing(const struct light *a, const struct light *b)
{
    return a->blink_period_s == b->blink_period_s && a->blink_duty == b->blink_duty &&
           a->breath.ramp_s == b->breath.ramp_s && a->breath.hold_s == b->breath.hold_s &&
           a->breath.rest_s == b->breath.rest_s && a->breath_frame == b->breath_frame;
}

/* Sets `*found` to the light's modulation, or to NULL if it is steady. */
static bool find_modulation(struct stream_source *source, struct light light,
                            const struct modulation **found)
{
    *found = NULL;
    if (light.blink_period_s == 0 && light.breath.ramp_s == 0) {
        return true;
    }
    for (*found = source->newest; *found; *found = (*found)->older) {
        if (has_same_timing(&(*found)->light, &light)) {
            return true;
        }
    }
    struct modulation *added = arena_new(&source->arena, 1, sizeof *added);
    if (!added) {
        return FAIL_NO_MEMORY(&source->error);
    }
    light.duty = 1;
    *added = (struct modulation){light, source->newest};
    *found = source->newest = added;
    return true;
}

static bool decode_next_frame(struct stream_source *source)
{
    int64_t frame = source->end_frame;
    if (!replay_seek(&source->replay, frame, &source->error)) {
        return false;
    }
    for (size_t chip = 0; chip < source->replay.models.count; chip++) {
        const struct model *model = source->replay.models.models[chip];
        const struct device *device = source->bus->devices.items[chip];
        float *duties = duties_at(source, frame, chip);
        for (unsigned channel = 0; channel < model->chip->channels; channel++) {
            struct light light = model_light(model, channel);
            duties[channel] = (float)MIN(1, drive_duty(device_drive(device, channel), &light));
            if (chip < source->mapped_count &&
                !find_modulation(source, light, &modulations_at(source, frame, chip)[channel])) {
                return false;
            }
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

static void modulate(const struct stream_source *source, const struct channel_request *request,
                     int64_t frame, float *duties)
{
    const struct modulation **modulations =
        modulations_at(source, frame, request->device->index_on_bus);
    for (unsigned channel = 0; channel < request->device->chip->channels; channel++) {
        const struct modulation *modulation = modulations[channel];
        if (modulation && modulation == request->held_id.item && request->hold != HOLD_NONE) {
            duties[channel] = request->hold == HOLD_LIT ? duties[channel] : 0;
        } else if (modulation) {
            duties[channel] *=
                (float)light_fraction_at(&modulation->light, source->base.rate, frame);
        }
    }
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
            if (device->index_on_bus < source->mapped_count) {
                modulate(source, request, frame, &duties[i * stride]);
            }
        }
    }
    master_apply(device, source->brightness, duties, request->count, stride);
}

/* Extends the modulation's hint to cover `frame`, or starts a new one after a gap. */
static bool add_to_hints(const struct modulation *modulation, struct frame_rate rate, int64_t frame,
                         struct hint_list *hints)
{
    int64_t start_us = frame_time_us(rate, frame);
    int64_t end_us = frame_time_us(rate, frame + 1);
    for (size_t i = hints->list.count; i-- > 0;) {
        if (hints->list.items[i].id.item == modulation && hints->list.items[i].end_us >= start_us) {
            hints->list.items[i].end_us = end_us;
            return true;
        }
    }
    const struct light *light = &modulation->light;
    bool is_breath = light->breath.ramp_s > 0;
    struct hint hint = {.kind = is_breath ? HINT_BREATH : HINT_BLINK,
                        .id.item = modulation,
                        .start_us = is_breath ? frame_time_us(rate, light->breath_frame) : start_us,
                        .end_us = end_us,
                        .blink = {llround(light->blink_period_s * 1e6), light->blink_duty, true},
                        .breath = {light->breath, true},
                        .is_worthwhile = true};
    return ARRAY_PUSH(&hints->list, hint);
}

static bool find_hints(struct channel_source *base, const struct device *device,
                       int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    struct stream_source *source = (struct stream_source *)base;
    end_frame = device->index_on_bus < source->mapped_count ? MIN(end_frame, base->frame_count) : 0;
    for (int64_t frame = first_frame; frame < end_frame && load_frame(source, frame); frame++) {
        const struct modulation **modulations = modulations_at(source, frame, device->index_on_bus);
        for (unsigned channel = 0; channel < device->chip->channels; channel++) {
            if (modulations[channel] &&
                !add_to_hints(modulations[channel], base->rate, frame, hints)) {
                return false;
            }
        }
    }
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
    free(source->modulation_ring);
    arena_free(&source->arena);
    free(source);
}

struct channel_source *stream_source_new(const struct stream *stream, size_t bus,
                                         struct error *error)
{
    static const struct channel_source_ops ops = {read_duties, find_hints, check_reads,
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
    source->bus = own->bus;
    source->mapped_count = own->bus->mapped_count;
    source->modulation_ring =
        array_new((size_t)source->capacity * source->mapped_count * VEC16_SIZE, sizeof(void *));
    if (!(source->ring && source->modulation_ring ? replay_init(&source->replay, own, error)
                                                  : FAIL_NO_MEMORY(error))) {
        free_source(&source->base);
        return NULL;
    }
    return &source->base;
}

void stream_source_set_brightness(struct channel_source *source, double brightness)
{
    ((struct stream_source *)source)->brightness = brightness;
}

/* Passes each request to the source of its device's bus. */
struct rig_source {
    struct channel_source base;
    size_t count;
    struct channel_source *buses[];
};

static struct channel_source *source_of(struct channel_source *base, const struct device *device)
{
    return ((struct rig_source *)base)->buses[device->bus->index];
}

static void read_any_bus(struct channel_source *base, const struct channel_request *request,
                         float *duties, size_t stride)
{
    read_duties(source_of(base, request->device), request, duties, stride);
}

static bool find_hints_of_any_bus(struct channel_source *base, const struct device *device,
                                  int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    return find_hints(source_of(base, device), device, first_frame, end_frame, hints);
}

static bool check_all_buses(struct channel_source *base, struct error *error)
{
    const struct rig_source *source = (struct rig_source *)base;
    bool is_ok = true;
    for (size_t i = 0; is_ok && i < source->count; i++) {
        is_ok = check_reads(source->buses[i], error);
    }
    return is_ok;
}

static void free_all_buses(struct channel_source *base)
{
    struct rig_source *source = (struct rig_source *)base;
    for (size_t i = 0; i < source->count; i++) {
        free_source(source->buses[i]);
    }
    free(source);
}

struct channel_source *stream_source_of_all_buses(const struct stream *stream, struct error *error)
{
    static const struct channel_source_ops ops = {read_any_bus, find_hints_of_any_bus,
                                                  check_all_buses, free_all_buses};
    struct rig_source *source = calloc(1, sizeof *source + stream->buses.count * sizeof(void *));
    if (!source) {
        error_set(error, "out of memory");
        return NULL;
    }
    source->base = (struct channel_source){&ops, stream->show->rate, stream->show->frame_count};
    for (; source->count < stream->buses.count; source->count++) {
        if (!(source->buses[source->count] = stream_source_new(stream, source->count, error))) {
            free_all_buses(&source->base);
            return NULL;
        }
        stream_source_set_brightness(source->buses[source->count], 1);
    }
    return &source->base;
}
