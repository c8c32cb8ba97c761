#include "engine/mix/mixer.h"

#include "engine/mix/hints.h"
#include "engine/mix/layer_paint.h"
#include "engine/mix/master.h"
#include "engine/rig/drive.h"
#include "engine/rig/supply_lookup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* The `layer` of the show's own hints. A layer's is its index plus one. */
enum { SHOW_LAYER = 0 };

struct mixer {
    struct channel_source base;
    struct mix_settings mix;
    int64_t show_frame; /* see `struct layer_set` */
    int64_t origin_us;  /* the clock time of frame 0 */
    const struct channel_request *request;
    struct frame_times frames;
    struct canvas canvas;
    struct channel_block duties;
    struct layer_painter painter;
};

/* Returns the first layer from `from` on that reaches the fixture, or MAX_LAYERS. */
static size_t next_layer(const struct mixer *mixer, const struct fixture *fixture, size_t from)
{
    const struct layer_set *set = mixer->mix.layers;
    return set ? layer_mask_next(&set->masks[fixture->index], from) : MAX_LAYERS;
}

static void hold_cue_of(struct mixer *mixer, size_t layer)
{
    const struct hint_id *id = &mixer->request->held_id;
    mixer->painter.renderer.held_cue = id->layer == layer ? id->item : NULL;
    mixer->painter.renderer.hold = mixer->request->hold;
}

static void paint_layers(struct mixer *mixer, size_t first, size_t end)
{
    for (size_t i = first; (i = next_layer(mixer, mixer->canvas.fixture, i)) < end; i++) {
        hold_cue_of(mixer, i + 1);
        layer_paint(&mixer->painter, &mixer->mix.layers->layers.items[i], mixer->origin_us,
                    &mixer->canvas);
    }
}

/* A stream's duties are in `rows` already. */
static void paint_show(struct mixer *mixer, const struct channel_rows *rows)
{
    struct frame_times *times = &mixer->frames;
    if (mixer->mix.stream) {
        layer_paint_duties(&mixer->painter, rows, &mixer->canvas);
        return;
    }
    if (mixer->show_frame != SHOW_PLAYS) {
        times = &mixer->painter.times;
        times->count = mixer->frames.count;
        samples_fill(times->time_us, times->count,
                     (double)frame_time_us(mixer->base.rate, mixer->show_frame));
    }
    hold_cue_of(mixer, SHOW_LAYER);
    render_show_at(&mixer->painter.renderer, mixer->mix.timeline, mixer->canvas.fixture, times, 0,
                   &mixer->canvas);
}

/* Fills the canvas and the duties with as many of the pixels as fit. */
static void mix_block(struct mixer *mixer, const struct fixture *fixture, int first_pixel,
                      int end_pixel, const struct channel_rows *rows)
{
    size_t below_count = mixer->mix.layers ? mixer->mix.layers->below_count : 0;
    canvas_start(&mixer->canvas, fixture, first_pixel, end_pixel, &mixer->frames);
    paint_layers(mixer, 0, below_count);
    if (mixer->show_frame != SHOW_IS_HIDDEN) {
        paint_show(mixer, rows);
    }
    paint_layers(mixer, below_count, MAX_LAYERS);
    patch_duties(&mixer->canvas, mixer->mix.timeline->fixtures[fixture->index].gamma,
                 &mixer->duties);
}

static void mix_span(struct mixer *mixer, const struct patch_span *span, float *duties,
                     size_t stride)
{
    bool is_alone = next_layer(mixer, span->fixture, 0) == MAX_LAYERS;
    if (is_alone && (mixer->mix.stream || mixer->show_frame == SHOW_IS_HIDDEN)) {
        return;
    }
    struct channel_rows rows = {span->fixture_channel, span->fixture_channel + span->count, NULL,
                                stride};
    rows.values = duties + span->device_channel;
    struct interval pixels = span_pixels(span);
    int first = (int)pixels.start;
    int end = (int)pixels.end;
    if (end - first > 1 && is_alone && mixer->show_frame == SHOW_PLAYS &&
        render_is_uniform(mixer->mix.timeline, span->fixture, pixels, &mixer->frames)) {
        mix_block(mixer, span->fixture, first, first + 1, &rows);
        patch_store_uniform(&mixer->canvas, &mixer->duties, &rows);
        return;
    }
    for (; first < end; first += mixer->canvas.pixel_count) {
        mix_block(mixer, span->fixture, first, end, &rows);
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

/* Applies the white balance or, for a stream that has it already, undoes it. */
static void scale_by_duty_gains(const struct channel_request *request, bool undoes, float *duties,
                                size_t stride)
{
    const struct device *device = request->device;
    for (unsigned channel = 0; device->drives && channel < device->chip->channels; channel++) {
        float gain = (float)device->drives[channel].duty_gain;
        float factor = undoes && gain > 0 ? 1 / gain : gain;
        for (size_t frame = 0; gain < 1 && frame < request->count; frame++) {
            duties[frame * stride + channel] *= factor;
        }
    }
}

static void read_stream(const struct mixer *mixer, struct channel_request request, float *duties,
                        size_t stride)
{
    struct channel_request own = request;
    own.hold = request.held_id.layer == SHOW_LAYER ? request.hold : HOLD_NONE;
    if (mixer->show_frame != SHOW_PLAYS) {
        own.first_frame = mixer->show_frame; /* a negative one is dark */
        own.count = MIN(1, request.count);
    }
    channel_source_read(mixer->mix.stream, &own, duties, stride);
    for (size_t frame = own.count; frame < request.count; frame++) {
        memcpy(&duties[frame * stride], duties, stride * sizeof *duties);
    }
    scale_by_duty_gains(&request, true, duties, stride);
}

/* `index` counts within `mixer->frames`. */
static float limit_gain(const struct mixer *mixer, const struct supply *supply, int64_t frame,
                        size_t index)
{
    const struct layer_set *set = mixer->mix.layers;
    int64_t show_frame = mixer->show_frame == SHOW_PLAYS ? frame : mixer->show_frame;
    bool has_gain = mixer->mix.gains && !mixer->mix.stream && show_frame >= 0 &&
                    show_frame < mixer->mix.timeline->show->frame_count;
    float gain = has_gain ? supply_gain_at(mixer->mix.gains, supply, show_frame) : 1;
    if (!set) {
        return gain;
    }
    bool is_measured = mixer->origin_us + (int64_t)mixer->frames.time_us[index] < set->gains_end_us;
    return MIN(gain, (is_measured ? &set->gains : &set->safe_gains)->of[supply->index]);
}

static void apply_limit(const struct mixer *mixer, const struct patch_span *span,
                        int64_t first_frame, float *duties, size_t stride)
{
    const struct supply *supply = span_supply(span);
    if (!supply || !supply->dim_to_limit || !span_dims(span)) {
        return;
    }
    for (size_t i = 0; i < mixer->frames.count; i++) {
        float gain = limit_gain(mixer, supply, first_frame + (int64_t)i, i);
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
    mixer->request = request;
    if (mixer->mix.stream) {
        read_stream(mixer, *request, duties, stride);
    } else {
        memset(duties, 0, request->count * stride * sizeof *duties);
    }
    int64_t end = MIN(request->first_frame + (int64_t)request->count, source->frame_count);
    for (int64_t frame = MAX(0, request->first_frame); frame < end; frame += SAMPLE_BLOCK_FRAMES) {
        select_frames(mixer, frame, (size_t)MIN(SAMPLE_BLOCK_FRAMES, end - frame));
        float *rows = duties + (size_t)(frame - request->first_frame) * stride;
        for (size_t i = 0; i < device->spans.count; i++) {
            mix_span(mixer, &device->spans.items[i], rows, stride);
            apply_limit(mixer, &device->spans.items[i], frame, rows, stride);
        }
    }
    scale_by_duty_gains(request, false, duties, stride);
    master_apply(device, mixer->mix.brightness, duties, request->count, stride);
}

static bool find_layer_hints(const struct mixer *mixer, const struct device *device,
                             struct interval time_us, struct hint_list *hints)
{
    const struct layer_set *set = mixer->mix.layers;
    struct layer_mask mask = layer_set_on_device(set, device);
    for (size_t i = 0; (i = layer_mask_next(&mask, i)) < MAX_LAYERS; i++) {
        size_t first = hints->list.count;
        if (!layer_find_hints(&set->layers.items[i], mixer->origin_us, device, time_us, hints)) {
            return false;
        }
        for (; first < hints->list.count; first++) {
            hints->list.items[first].id.layer = i + 1;
        }
    }
    return true;
}

/*
 * Pricing a hint takes too long to repeat at each trigger, and could move a blink on and off its
 * chip. So every breath, and every blink that is long enough, asks for its chip.
 */
static void skip_pricing(struct hint *hint)
{
    hint->is_worthwhile |= hint->kind == HINT_BREATH || blink_is_long_enough(hint);
}

static bool find_hints(struct channel_source *source, const struct device *device,
                       int64_t first_frame, int64_t end_frame, struct hint_list *hints)
{
    const struct mixer *mixer = (const struct mixer *)source;
    struct channel_source *stream = mixer->mix.stream;
    struct interval time_us = {frame_time_us(source->rate, first_frame),
                               frame_time_us(source->rate, end_frame)};
    size_t first = hints->list.count;
    bool has_memory =
        mixer->show_frame != SHOW_PLAYS ||
        (stream ? stream->ops->find_hints(stream, device, first_frame, end_frame, hints)
                : show_find_hints(mixer->mix.timeline, device, time_us, hints));
    if (!has_memory || !mixer->mix.layers) {
        return has_memory;
    }
    has_memory = find_layer_hints(mixer, device, time_us, hints);
    for (size_t i = first; i < hints->list.count; i++) {
        skip_pricing(&hints->list.items[i]);
    }
    return has_memory;
}

static bool check(struct channel_source *source, struct error *error)
{
    struct mixer *mixer = (struct mixer *)source;
    struct channel_source *stream = mixer->mix.stream;
    return renderer_check(&mixer->painter.renderer, error) &&
           (!stream || stream->ops->check(stream, error));
}

static void free_mixer(struct channel_source *source)
{
    free(source);
}

struct channel_source *mixer_new(const struct mix_settings *mix)
{
    static const struct channel_source_ops ops = {
        .read = read_duties, .find_hints = find_hints, .check = check, .free = free_mixer};
    struct mixer *mixer = calloc(1, sizeof *mixer);
    if (!mixer) {
        return NULL;
    }
    const struct show *show = mix->timeline->show;
    const struct layer_set *set = mix->layers;
    mixer->base = (struct channel_source){&ops, show->rate, layered_frame_count(show, set)};
    mixer->mix = *mix;
    mixer->show_frame = set ? set->show_frame : SHOW_PLAYS;
    mixer->origin_us = set ? set->origin_us + mix->lap * show->duration_us : 0;
    return &mixer->base;
}
