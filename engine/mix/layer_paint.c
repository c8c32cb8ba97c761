#include "engine/mix/layer_paint.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

static struct canvas_region whole_canvas(const struct canvas *canvas)
{
    return (struct canvas_region){canvas->first_pixel, 1, canvas->pixel_count, 0,
                                  canvas->frames->count};
}

static int64_t clock_of_frame(const struct canvas *canvas, int64_t origin_us, size_t frame)
{
    return origin_us + (int64_t)canvas->frames->time_us[frame];
}

/* The renderer needs ascending times, so each loop of the show is painted separately. */
static void paint_show(struct layer_painter *painter, const struct layer *layer,
                       const struct fixture *fixture, int64_t origin_us, struct canvas *canvas)
{
    struct frame_times *times = &painter->times;
    int64_t duration_us = layer->timeline->show->duration_us;
    size_t end = frame_times_before(canvas->frames, MIN(layer->end_us, NEVER / 2) - origin_us);
    for (size_t first = frame_times_before(canvas->frames, layer->start_us - origin_us);
         first < end; first += times->count) {
        int64_t first_us =
            MAX(0, layer_position_us(layer, clock_of_frame(canvas, origin_us, first)));
        int64_t loop_us = first_us - first_us % duration_us;
        for (times->count = 0; first + times->count < end; times->count++) {
            int64_t clock_us = clock_of_frame(canvas, origin_us, first + times->count);
            int64_t time_us = MAX(0, layer_position_us(layer, clock_us)) - loop_us;
            if (time_us >= duration_us) {
                break;
            }
            times->time_us[times->count] = (double)time_us;
        }
        render_show_at(&painter->renderer, layer->timeline, fixture, times, first, canvas);
    }
}

static void paint_color(struct sample_block *block, const struct layer *layer,
                        const struct fixture *fixture, int64_t origin_us, struct canvas *canvas)
{
    size_t frame_count = canvas->frames->count;
    struct interval pixels = {canvas->first_pixel, canvas->first_pixel + canvas->pixel_count};
    for (size_t i = 0; i < layer->target->runs.count; i++) {
        const struct pixel_run *run = &layer->target->runs.items[i];
        struct pixel_run part =
            run->fixture == fixture ? pixel_run_clip(run, pixels) : (struct pixel_run){0};
        if (part.count <= 0) {
            continue;
        }
        for (size_t frame = 0; frame < frame_count; frame++) {
            struct color color = layer_color(layer, clock_of_frame(canvas, origin_us, frame));
            for (int emitter = 0; emitter < COLOR_LEVELS; emitter++) {
                block->level[emitter][frame] = color.level[emitter];
            }
        }
        block_repeat_colors(block, frame_count, (size_t)part.count * frame_count);
        struct canvas_region region = {part.first, part.step, part.count, 0, frame_count};
        canvas_blend(canvas, &region, block, PAINT_OPAQUE, BLEND_OVER);
    }
}

/* Paints the pixels that have this format, and leaves the others. */
static void paint_pixels(struct sample_block *block, const struct layer *layer,
                         const struct fixture *fixture, enum pixel_format format,
                         struct canvas *canvas)
{
    static const struct fixture rgb = {.width = COLOR_LEVELS, .emitters = {RED, GREEN, BLUE}};
    const struct buffered_pixel *pixels = &layer->pixels->pixels[fixture->first_channel];
    size_t frame_count = canvas->frames->count;
    struct byte_block bytes;
    bool has_any = false;
    for (int i = 0; i < canvas->pixel_count; i++) {
        int index = canvas->first_pixel + i;
        struct buffered_pixel pixel =
            index < fixture->count ? pixels[index] : (struct buffered_pixel){0};
        for (int part = 0; part < EMITTER_COUNT; part++) {
            memset(&bytes.part[part][(size_t)i * frame_count], pixel.bytes[part], frame_count);
        }
        samples_fill(&block->opacity[(size_t)i * frame_count], frame_count, pixel.format == format);
        has_any |= pixel.format == format;
    }
    if (has_any) {
        struct canvas_region all = whole_canvas(canvas);
        paint_bytes(block, canvas->count, format == PIXEL_RGB ? &rgb : fixture, &bytes);
        canvas_blend(canvas, &all, block, format == PIXEL_RGB ? PAINT_ALPHA : PAINT_RECORDED,
                     BLEND_OVER);
    }
}

void layer_paint(struct layer_painter *painter, const struct layer *layer, int64_t origin_us,
                 struct canvas *canvas)
{
    double opacity[SAMPLE_BLOCK_FRAMES];
    bool is_visible = false;
    bool is_opaque = true;
    for (size_t i = 0; i < canvas->frames->count; i++) {
        opacity[i] = layer_opacity(layer, clock_of_frame(canvas, origin_us, i));
        is_visible |= opacity[i] > 0;
        is_opaque &= opacity[i] >= 1;
    }
    const struct fixture *fixture =
        is_visible ? rig_matching_fixture(&layer->timeline->show->rig, canvas->fixture) : NULL;
    if (!fixture) {
        return;
    }
    if (!is_opaque) {
        canvas_copy(&painter->below, canvas);
    }
    if (layer->kind == LAYER_SHOW) {
        paint_show(painter, layer, fixture, origin_us, canvas);
    } else if (layer->kind == LAYER_COLOR) {
        paint_color(&painter->renderer.block, layer, fixture, origin_us, canvas);
    } else {
        paint_pixels(&painter->renderer.block, layer, fixture, PIXEL_RGB, canvas);
        paint_pixels(&painter->renderer.block, layer, fixture, PIXEL_CHANNELS, canvas);
    }
    if (!is_opaque) {
        canvas_fade_from(canvas, &painter->below, opacity);
    }
}

void layer_paint_duties(struct layer_painter *painter, const struct channel_rows *duties,
                        struct canvas *canvas)
{
    const struct fixture *fixture = canvas->fixture;
    struct sample_block *block = &painter->renderer.block;
    size_t frame_count = canvas->frames->count;
    size_t first = (size_t)canvas->first_pixel * fixture->width;
    size_t end = MIN(duties->end_channel, first + (size_t)canvas->pixel_count * fixture->width);
    for (int emitter = 0; emitter < EMITTER_COUNT; emitter++) {
        samples_fill(block->level[emitter], canvas->count, 0);
    }
    for (size_t channel = MAX(first, duties->first_channel); channel < end; channel++) {
        enum emitter emitter = fixture->emitters[channel % fixture->width];
        size_t sample = (channel - first) / fixture->width * frame_count;
        for (size_t frame = 0; frame < frame_count; frame++, sample++) {
            double level =
                pow(duties->values[frame * duties->stride + channel - duties->first_channel],
                    1 / fixture->gamma);
            if (emitter == MONO) {
                block->level[RED][sample] = block->level[GREEN][sample] =
                    block->level[BLUE][sample] = level;
            } else {
                block->level[emitter][sample] = level;
            }
        }
    }
    struct canvas_region all = whole_canvas(canvas);
    samples_fill(block->opacity, canvas->count, 1);
    canvas_blend(canvas, &all, block, PAINT_RECORDED, BLEND_OVER);
}
