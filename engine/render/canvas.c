#include "engine/render/canvas.h"

#include <math.h>

void pixel_canvas_clear(struct pixel_canvas *canvas, const struct fixture *fixture, size_t count)
{
    canvas->count = count;
    canvas->has_extras = false;
    for (unsigned part = 0; part < fixture->width; part++) {
        canvas->has_extras |= fixture->emitters[part] == AMBER || fixture->emitters[part] == WHITE;
    }
    for (int part = 0; part < (canvas->has_extras ? EMITTER_COUNT : COLOR_LEVELS); part++) {
        memset(canvas->block.level[part], 0, count * sizeof(double));
    }
    memset(canvas->block.marked, 0, count);
}

static inline double joined(double below, double top, enum blend blend)
{
    switch (blend) {
    case BLEND_ADD:
        return MIN(1, below + top);
    case BLEND_MAX:
        return MAX(below, top);
    case BLEND_MULTIPLY:
        return below * top;
    default:
        return top;
    }
}

static void blend_marked(double *restrict below, const double *restrict top, const bool *marked,
                         size_t count, enum blend blend)
{
    for (size_t i = 0; i < count; i++) {
        below[i] = marked[i] ? joined(below[i], top[i], blend) : below[i];
    }
}

static void blend_all(double *restrict below, const double *restrict top, size_t count,
                      enum blend blend)
{
    if (blend == BLEND_OVER) {
        memcpy(below, top, count * sizeof *below);
    } else {
        for (size_t i = 0; i < count; i++) {
            below[i] = joined(below[i], top[i], blend);
        }
    }
}

static double largest_level(const struct sample_block *block, size_t frame)
{
    return MAX(block->level[RED][frame],
               MAX(block->level[GREEN][frame], block->level[BLUE][frame]));
}

/* A colour has no amber or white of its own: it hides recorded ones, scales them, or leaves
 * them. */
static void blend_extras(struct sample_block *below, size_t at, const struct sample_block *top,
                         size_t frame, enum paint paint, enum blend blend)
{
    bool recorded = paint == PAINT_RECORDED;
    if (recorded && blend == BLEND_MULTIPLY && !below->marked[at]) {
        return;
    }
    for (int part = AMBER; part < EMITTER_COUNT; part++) {
        double level = recorded                  ? top->level[part][frame]
                       : blend == BLEND_MULTIPLY ? largest_level(top, frame)
                                                 : 0;
        below->level[part][at] = joined(below->level[part][at], level, blend);
    }
    below->marked[at] = recorded || (below->marked[at] && blend != BLEND_OVER);
}

void pixel_canvas_blend(struct pixel_canvas *canvas, size_t first, size_t count,
                        const struct sample_block *top, enum paint paint, enum blend blend)
{
    static const struct sample_block black;
    const bool *marked = top->marked;
    if (paint == PAINT_MASK) {
        top = &black;
        blend = BLEND_OVER;
    }
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double *below = &canvas->block.level[part][first];
        if (paint == PAINT_ALL) {
            blend_all(below, top->level[part], count, blend);
        } else {
            blend_marked(below, top->level[part], marked, count, blend);
        }
    }
    for (size_t i = 0; canvas->has_extras && i < count; i++) {
        if (paint == PAINT_ALL || marked[i]) {
            blend_extras(&canvas->block, first + i, top, i, paint, blend);
        }
    }
}

void pixel_canvas_blend_alpha(struct pixel_canvas *canvas, size_t first, size_t count,
                              const struct sample_block *top, enum paint paint, enum blend blend)
{
    int parts = canvas->has_extras ? EMITTER_COUNT : COLOR_LEVELS;
    double before[EMITTER_COUNT][SAMPLE_BLOCK_FRAMES];
    bool was_recorded[SAMPLE_BLOCK_FRAMES];
    for (int part = 0; part < parts; part++) {
        memcpy(before[part], &canvas->block.level[part][first], count * sizeof(double));
    }
    memcpy(was_recorded, &canvas->block.marked[first], count);
    pixel_canvas_blend(canvas, first, count, top, paint == PAINT_ALPHA ? PAINT_ALL : paint, blend);
    for (int part = 0; part < parts; part++) {
        double *after = &canvas->block.level[part][first];
        for (size_t i = 0; i < count; i++) {
            after[i] = before[part][i] + (after[i] - before[part][i]) * top->opacity[i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        canvas->block.marked[first + i] |= was_recorded[i] && top->opacity[i] < 1;
    }
}

/* Rounding can leave a level a hair outside its range. */
static float clamped(double level)
{
    float near = (float)level;
    return MAX(0, MIN(near, 1));
}

/* Lights an LED with as much of the colour as it can give. This is in duty, where light adds up. */
static float extract(float *duty, const float *led, enum mix mix)
{
    float fraction = 1;
    for (int part = 0; part < COLOR_LEVELS; part++) {
        fraction = led[part] > 0 ? MIN(fraction, duty[part] / led[part]) : fraction;
    }
    for (int part = 0; mix == MIX_REPLACE && part < COLOR_LEVELS; part++) {
        duty[part] -= fraction * led[part];
        duty[part] = duty[part] > 1e-6F ? duty[part] : 0;
    }
    return mix == MIX_OFF ? 0 : fraction;
}

static void mix_duties(const struct pixel_canvas *canvas, const struct fixture *fixture,
                       const struct gamma_table *gamma, float *duties, size_t stride)
{
    bool has[EMITTER_COUNT] = {0};
    float leds[EMITTER_COUNT][COLOR_LEVELS] = {0};
    for (unsigned channel = 0; channel < fixture->width; channel++) {
        enum emitter emitter = fixture->emitters[channel];
        has[emitter] = true;
        for (int part = 0; part < COLOR_LEVELS; part++) {
            leds[emitter][part] = gamma_apply(gamma, (float)emitter_color(emitter).level[part]);
        }
    }
    for (size_t i = 0; i < canvas->count; i++) {
        float duty[EMITTER_COUNT];
        for (int part = 0; part < EMITTER_COUNT; part++) {
            duty[part] = gamma_apply(gamma, clamped(canvas->block.level[part][i]));
        }
        for (int extra = WHITE; !canvas->block.marked[i] && extra >= AMBER; extra--) {
            duty[extra] = has[extra] ? extract(duty, leds[extra], (enum mix)fixture->mix) : 0;
        }
        for (unsigned channel = 0; channel < fixture->width; channel++) {
            duties[i * stride + channel] = duty[fixture->emitters[channel]];
        }
    }
}

void pixel_canvas_duties(const struct pixel_canvas *canvas, const struct fixture *fixture,
                         const struct gamma_table *gamma, float *duties, size_t stride)
{
    if (canvas->has_extras) {
        mix_duties(canvas, fixture, gamma, duties, stride);
        return;
    }
    for (unsigned channel = 0; channel < fixture->width; channel++) {
        enum emitter emitter = fixture->emitters[channel];
        float levels[SAMPLE_BLOCK_FRAMES];
        for (size_t i = 0; i < canvas->count; i++) {
            levels[i] = clamped(emitter == MONO ? largest_level(&canvas->block, i)
                                                : canvas->block.level[emitter][i]);
        }
        float duty = 0;
        for (size_t i = 0; i < canvas->count; i++) {
            duty = i > 0 && levels[i] == levels[i - 1] ? duty : gamma_apply(gamma, levels[i]);
            duties[i * stride + channel] = duty;
        }
    }
}
