#include "engine/render/canvas.h"

#include <string.h>

#include "base/vectorised.h"

void frame_times_init(struct frame_times *frames, struct frame_rate rate, int64_t first_frame,
                      size_t count)
{
    frames->count = count;
    for (size_t i = 0; i < count; i++) {
        frames->time_us[i] = (double)frame_time_us(rate, first_frame + (int64_t)i);
    }
}

size_t frame_times_before(const struct frame_times *frames, int64_t time_us)
{
    const double time = (double)time_us;
    size_t low = frames->time_us[frames->count - 1] < time ? frames->count : 0;
    for (size_t high = frames->time_us[0] < time ? frames->count : 0; low < high;) {
        size_t middle = (low + high) / 2;
        if (frames->time_us[middle] < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static int emitter_count(const struct canvas *canvas)
{
    return canvas->has_extras ? EMITTER_COUNT : COLOR_LEVELS;
}

void canvas_start(struct canvas *canvas, const struct fixture *fixture, int first_pixel,
                  int end_pixel, const struct frame_times *frames)
{
    canvas->fixture = fixture;
    canvas->frames = frames;
    canvas->first_pixel = first_pixel;
    canvas->pixel_count = MIN(end_pixel - first_pixel, SAMPLE_BLOCK_SIZE / (int)frames->count);
    canvas->count = (size_t)canvas->pixel_count * frames->count;
    canvas->has_extras = false;
    for (unsigned part = 0; part < fixture->width; part++) {
        canvas->has_extras |= fixture->emitters[part] == AMBER || fixture->emitters[part] == WHITE;
    }
    for (int emitter = 0; emitter < emitter_count(canvas); emitter++) {
        memset(canvas->level[emitter], 0, canvas->count * sizeof(double));
    }
    memset(canvas->is_recorded, 0, canvas->count);
}

/* Replaces `top` with the result of the blend at full opacity. */
static void combine(const double *restrict below, double *restrict top, size_t count,
                    enum blend blend)
{
    switch (blend) {
    case BLEND_ADD:
        for (size_t i = 0; i < count; i++) {
            top[i] = MIN(below[i] + top[i], 1);
        }
        break;
    case BLEND_MAX:
        for (size_t i = 0; i < count; i++) {
            top[i] = MAX(below[i], top[i]);
        }
        break;
    case BLEND_MULTIPLY:
        for (size_t i = 0; i < count; i++) {
            top[i] *= below[i];
        }
        break;
    case BLEND_OVER:
        break;
    }
}

/*
 * Full opacity gives exactly `top`. Whether a block has opacities at all depends on its other
 * frames, and that must not change the result.
 */
static void interpolate(double *restrict below, const double *restrict top,
                        const double *restrict opacity, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double from = opacity[i] < 1 ? below[i] : 0;
        below[i] = from + (top[i] - from) * opacity[i];
    }
}

/* A colour has no amber or white of its own. It hides recorded ones, scales them, or leaves them.
 */
static void derive_extras(struct sample_block *block, size_t count, enum blend blend)
{
    for (size_t i = 0; i < count; i++) {
        double largest =
            MAX(block->level[RED][i], MAX(block->level[GREEN][i], block->level[BLUE][i]));
        block->level[AMBER][i] = block->level[WHITE][i] = blend == BLEND_MULTIPLY ? largest : 0;
    }
}

static void update_recorded(bool *is_recorded, const double *opacity, size_t count,
                            enum paint paint, enum blend blend)
{
    if (paint == PAINT_RECORDED && blend != BLEND_MULTIPLY) {
        for (size_t i = 0; i < count; i++) {
            is_recorded[i] |= opacity[i] > 0;
        }
    } else if (paint != PAINT_RECORDED && blend == BLEND_OVER) {
        for (size_t i = 0; i < count; i++) {
            is_recorded[i] &= paint != PAINT_OPAQUE && opacity[i] < 1;
        }
    }
}

/* Blends `count` consecutive samples, from sample `from` of the block to sample `to`. */
VECTORISED static void blend_samples(struct canvas *canvas, size_t to, struct sample_block *block,
                                     size_t from, size_t count, enum paint paint, enum blend blend)
{
    for (int emitter = 0; emitter < emitter_count(canvas); emitter++) {
        double *below = &canvas->level[emitter][to];
        double *top = &block->level[emitter][from];
        combine(below, top, count, blend);
        if (paint == PAINT_OPAQUE) {
            memcpy(below, top, count * sizeof *below);
        } else {
            interpolate(below, top, &block->opacity[from], count);
        }
    }
    if (canvas->has_extras) {
        update_recorded(&canvas->is_recorded[to], &block->opacity[from], count, paint, blend);
    }
}

void canvas_blend(struct canvas *canvas, const struct canvas_region *region,
                  struct sample_block *block, enum paint paint, enum blend blend)
{
    size_t count = (size_t)region->pixel_count * region->frame_count;
    blend = paint == PAINT_MASK ? BLEND_OVER : blend;
    if (canvas->has_extras && paint != PAINT_RECORDED) {
        derive_extras(block, count, blend);
    }
    bool is_contiguous = region->pixel_step == 1 && region->frame_count == canvas->frames->count;
    size_t piece = is_contiguous ? count : region->frame_count;
    int pixel = region->first_pixel - canvas->first_pixel;
    for (size_t from = 0; from < count; from += piece, pixel += region->pixel_step) {
        blend_samples(canvas, (size_t)pixel * canvas->frames->count + region->first_frame, block,
                      from, piece, paint, blend);
    }
}

void canvas_copy(struct canvas *copy, const struct canvas *canvas)
{
    for (int emitter = 0; emitter < emitter_count(canvas); emitter++) {
        memcpy(copy->level[emitter], canvas->level[emitter], canvas->count * sizeof(double));
    }
    memcpy(copy->is_recorded, canvas->is_recorded, canvas->count);
}

void canvas_fade_from(struct canvas *canvas, const struct canvas *before, const double *opacity)
{
    for (size_t first = 0; first < canvas->count; first += canvas->frames->count) {
        for (size_t frame = 0, i = first; frame < canvas->frames->count; frame++, i++) {
            if (opacity[frame] >= 1) {
                continue;
            }
            for (int emitter = 0; emitter < emitter_count(canvas); emitter++) {
                double below = before->level[emitter][i];
                canvas->level[emitter][i] =
                    below + (canvas->level[emitter][i] - below) * opacity[frame];
            }
            canvas->is_recorded[i] =
                before->is_recorded[i] || (canvas->is_recorded[i] && opacity[frame] > 0);
        }
    }
}
