#include "engine/mix/mixer.h"

#include <string.h>

#include "engine/mix/hints.h"
#include "engine/mix/master.h"
#include "engine/patch/patch.h"
#include "engine/render/renderer.h"
#include "engine/rig/supply_lookup.h"

struct mixer {
    struct channel_source base;
    double brightness;
    const struct supply_gains *gains;
    const struct allowed_gains *live_gains;

    struct frame_times frames;
    struct canvas canvas;
    struct channel_block duties;
    struct renderer renderer;

    size_t layer_count;
    struct mix_layer layers[];
};

static bool is_uniform(const struct mixer *mixer, const struct fixture *fixture,
                       struct interval pixels)
{
    for (size_t i = 0; i < mixer->layer_count; i++) {
        const struct mix_layer *layer = &mixer->layers[i];
        if (!layer->timeline) {
            return false;
        }
        const struct fixture *source_fixture = layer_fixture(layer, fixture);
        if (source_fixture &&
            !render_is_uniform(layer->timeline, source_fixture, pixels, &mixer->frames)) {
            return false;
        }
    }
    return true;
}

/* Fills the canvas and the duties with as many of the pixels as fit. */
static void mix_block(struct mixer *mixer, const struct fixture *fixture, int first_pixel,
                      int end_pixel)
{
    canvas_start(&mixer->canvas, fixture, first_pixel, end_pixel, &mixer->frames);
    for (size_t i = 0; i < mixer->layer_count; i++) {
        const struct mix_layer *layer = &mixer->layers[i];
        if (!layer->timeline) {
            render_levels(&mixer->renderer, layer->levels + fixture->first_channel, &mixer->canvas);
            continue;
        }
        const struct fixture *source_fixture = layer_fixture(layer, fixture);
        if (source_fixture) {
            render_show(&mixer->renderer, layer->timeline, source_fixture, &mixer->canvas);
        }
    }
    patch_duties(&mixer->canvas, mixer->layers[0].timeline->fixtures[fixture->index].gamma,
                 &mixer->duties);
}

static void mix_span(struct mixer *mixer, const struct patch_span *span, float *duties,
                     size_t stride)
{
    struct channel_rows rows = {span->fixture_channel, span->fixture_channel + span->count, NULL,
                                stride};
    rows.values = duties + span->device_channel;
    struct interval pixels = span_pixels(span);
    int first = (int)pixels.start;
    int end = (int)pixels.end;
    if (end - first > 1 && is_uniform(mixer, span->fixture, pixels)) {
        mix_block(mixer, span->fixture, first, first + 1);
        patch_store_uniform(&mixer->canvas, &mixer->duties, &rows);
        return;
    }
    for (; first < end; first += mixer->canvas.pixel_count) {
        mix_block(mixer, span->fixture, first, end);
        patch_store(&mixer->canvas, &mixer->duties, &rows);
    }
}

/* Successive requests are usually for the same frames of different devices. */
static void select_frames(struct mixer *mixer, int64_t first_frame, size_t count)
{
    if (mixer->frames.count != count ||
        (int64_t)mixer->frames.time_us[0] != frame_time_us(mixer->base.rate, first_frame)) {
        frame_times_init(&mixer->frames, mixer->base.rate, first_frame, count);
    }
}

static void apply_duty_gains(const struct device *device, float *duties, size_t count,
                             size_t stride)
{
    for (unsigned channel = 0; device->drives && channel < device->chip->channels; channel++) {
        float gain = (float)device->drives[channel].duty_gain;
        for (size_t frame = 0; gain < 1 && frame < count; frame++) {
            duties[frame * stride + channel] *= gain;
        }
    }
}

static void apply_limit(const struct mixer *mixer, const struct patch_span *span,
                        int64_t first_frame, float *duties, size_t stride)
{
    const struct supply *supply = span_supply(span);
    if (!supply || !supply->dim_to_limit || !span_dims(span)) {
        return;
    }
    for (size_t i = 0; i < mixer->frames.count; i++) {
        float gain = mixer->live_gains ? mixer->live_gains->of[supply->index]
                     : mixer->gains ? supply_gain_at(mixer->gains, supply, first_frame + (int64_t)i)
                                    : 1;
        float *row = &duties[i * stride + span->device_channel];
        for (size_t channel = 0; gain < 1 && channel < span->count; channel++) {
            row[channel] *= gain;
        }
    }
}

static void read_duties(struct channel_source *source, const struct channel_request *request,
                        float *duties, size_t stride)
{
    struct mixer *mixer = (struct mixer *)source;
    const struct device *device = request->device;
    mixer->renderer.held_cue = request->held_id;
    mixer->renderer.hold = request->hold;
    memset(duties, 0, request->count * stride * sizeof *duties);
    int64_t end = MIN(request->first_frame + (int64_t)request->count, source->frame_count);
    for (int64_t frame = MAX(0, request->first_frame); frame < end; frame += SAMPLE_BLOCK_FRAMES) {
        select_frames(mixer, frame, (size_t)MIN(SAMPLE_BLOCK_FRAMES, end - frame));
        float *rows = duties + (size_t)(frame - request->first_frame) * stride;
        for (size_t i = 0; i < device->spans.count; i++) {
            mix_span(mixer, &device->spans.items[i], rows, stride);
            apply_limit(mixer, &device->spans.items[i], frame, rows, stride);
        }
    }
    apply_duty_gains(device, duties, request->count, stride);
    master_apply(device, mixer->brightness, duties, request->count, stride);
}

static bool find_hints(struct channel_source *source, const struct device *device,
                       int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    const struct mixer *mixer = (const struct mixer *)source;
    struct interval time_us = {frame_time_us(source->rate, first_frame),
                               frame_time_us(source->rate, end_frame)};
    int64_t duration_us = mixer->layers[0].timeline->show->duration_us;
    for (size_t i = 0; i < mixer->layer_count; i++) {
        if (mixer->layers[i].timeline &&
            !layer_find_hints(&mixer->layers[i], device, time_us, duration_us, hints)) {
            return false;
        }
    }
    return true;
}

static bool check(struct channel_source *source, struct error *error)
{
    return renderer_check(&((struct mixer *)source)->renderer, error);
}

static void free_mixer(struct channel_source *source)
{
    free(source);
}

struct channel_source *mixer_new(const struct mix_settings *mix)
{
    static const struct channel_source_ops ops = {
        .read = read_duties, .find_hints = find_hints, .check = check, .free = free_mixer};
    struct mixer *mixer = calloc(1, sizeof *mixer + mix->layer_count * sizeof *mixer->layers);
    if (!mixer) {
        return NULL;
    }
    const struct show *show = mix->layers[0].timeline->show;
    mixer->base =
        (struct channel_source){.ops = &ops, .rate = show->rate, .frame_count = show->frame_count};
    mixer->brightness = mix->brightness;
    mixer->gains = mix->gains;
    mixer->live_gains = mix->live_gains;
    mixer->layer_count = mix->layer_count;
    memcpy(mixer->layers, mix->layers, mix->layer_count * sizeof *mixer->layers);
    return &mixer->base;
}
