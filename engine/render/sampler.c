#include "engine/render/sampler.h"

#include "engine/render/envelope.h"

struct sampler {
    const struct timeline *timeline;
    const struct sample_request *request;

    /* The run of frames in hand. */
    int64_t first_frame;
    size_t count;
    double time_us[SAMPLE_BLOCK_FRAMES];

    struct pixel_canvas canvas;
    struct sample_block top;
    const struct cue *active[]; /* of one track */
};

struct sampler *sampler_new(const struct timeline *timeline)
{
    struct sampler *sampler = calloc(1, sizeof *sampler + timeline->max_cues * sizeof(void *));
    if (sampler) {
        sampler->timeline = timeline;
    }
    return sampler;
}

void sampler_free(struct sampler *sampler)
{
    free(sampler);
}

static void take_frames(struct sampler *sampler, int64_t first_frame, size_t count)
{
    if (sampler->first_frame == first_frame && sampler->count == count) {
        return;
    }
    sampler->first_frame = first_frame;
    sampler->count = count;
    for (size_t i = 0; i < count; i++) {
        sampler->time_us[i] =
            (double)frame_time_us(sampler->timeline->show->rate, first_frame + (int64_t)i);
    }
}

/* Of the frames in hand, how many come before a time. */
static size_t frames_before(const struct sampler *sampler, int64_t time_us)
{
    int64_t frames = frame_from(sampler->timeline->show->rate, time_us) - sampler->first_frame;
    return (size_t)MAX(0, MIN(frames, (int64_t)sampler->count));
}

/* Returns whether every pixel of the fixture would get the same. */
static bool paint_layer(struct sampler *sampler, const struct layer *layer,
                        const struct fixture *fixture, size_t pixel)
{
    const struct pixel_run *run = layer->run;
    int index = ((int)pixel - run->first) / run->step;
    bool same_for_all = run->count == fixture->count;
    if (index < 0 || index >= run->count || run->first + index * run->step != (int)pixel) {
        return false;
    }
    size_t found = cue_index_find(layer->cues, (int64_t)sampler->time_us[0],
                                  (int64_t)sampler->time_us[sampler->count - 1], sampler->active);
    for (size_t i = 0; i < found; i++) {
        const struct cue *cue = sampler->active[i];
        size_t first = frames_before(sampler, cue->start_us);
        struct effect_context context = {
            .show = show_context_of(sampler->timeline->show),
            .target = layer->cues->track->target,
            .point = fixture->points[pixel],
            .cue = cue,
            .fields = cue->type.fields,
            .time_us = sampler->time_us + first,
            .count = frames_before(sampler, cue_end_us(cue)) - first,
            .fixture = fixture,
            .pixel = run->target_pixel + (size_t)index,
            .channel = run->target_channel + (size_t)index * fixture->width,
            .hold = cue == sampler->request->held_cue ? sampler->request->hold : HOLD_NONE,
        };
        if (context.count > 0) {
            enum paint paint = effect_of(cue)->paint(&context, &sampler->top);
            bool has_alpha = envelope_apply(&context, paint, &sampler->top);
            (has_alpha ? pixel_canvas_blend_alpha
                       : pixel_canvas_blend)(&sampler->canvas, first, context.count, &sampler->top,
                                             paint, (enum blend)layer->cues->track->blend);
            same_for_all &= effect_of(cue)->same_for_all_pixels;
        }
    }
    return same_for_all;
}

static void sample_span(struct sampler *sampler, const struct patch_span *span, float *duties,
                        size_t stride)
{
    const struct fixture *fixture = span->fixture;
    const struct fixture_layers *own = &sampler->timeline->fixtures[fixture->index];
    float pixel_duties[SAMPLE_BLOCK_FRAMES][EMITTER_COUNT];
    bool same_for_all = false;
    for (unsigned i = 0; i < span->count; i++) {
        size_t pixel = (span->fixture_channel + i) / fixture->width;
        size_t part = (span->fixture_channel + i) % fixture->width;
        if (!same_for_all && (i == 0 || part == 0)) {
            same_for_all = true;
            pixel_canvas_clear(&sampler->canvas, fixture, sampler->count);
            for (size_t j = 0; j < own->layers.count; j++) {
                same_for_all &= paint_layer(sampler, &own->layers.items[j], fixture, pixel);
            }
            pixel_canvas_duties(&sampler->canvas, fixture, own->gamma, pixel_duties[0],
                                EMITTER_COUNT);
        }
        for (size_t frame = 0; frame < sampler->count; frame++) {
            duties[frame * stride + span->device_channel + i] = pixel_duties[frame][part];
        }
    }
}

void sampler_run(struct sampler *sampler, const struct sample_request *request, float *duties,
                 size_t stride)
{
    memset(duties, 0, request->count * stride * sizeof *duties);
    sampler->request = request;
    int64_t end =
        MIN(request->first_frame + (int64_t)request->count, sampler->timeline->show->frame_count);
    for (int64_t frame = MAX(0, request->first_frame); frame < end; frame += SAMPLE_BLOCK_FRAMES) {
        take_frames(sampler, frame, (size_t)MIN(SAMPLE_BLOCK_FRAMES, end - frame));
        float *rows = duties + (size_t)(frame - request->first_frame) * stride;
        for (size_t i = 0; i < request->device->spans.count; i++) {
            sample_span(sampler, &request->device->spans.items[i], rows, stride);
        }
    }
    sampler->request = NULL;
}
