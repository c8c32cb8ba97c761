#include "editor/model/cue_preview_colors.h"

#include "engine/render/envelope.h"
#include "engine/rig/target.h"

enum { GREY = 0x50535f };

static uint32_t sample_color(const struct sample_block *block, size_t sample, enum paint paint,
                             const struct color *tint)
{
    double opacity = paint == PAINT_OPAQUE ? 1 : block->opacity[sample];
    double largest = MAX(block->level[RED][sample],
                         MAX(block->level[GREEN][sample], block->level[BLUE][sample]));
    uint32_t color = 0;
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double level = paint == PAINT_MASK ? 1 - opacity
                       : tint              ? largest * opacity * tint->level[part]
                                           : block->level[part][sample] * opacity;
        color = color << 8 | (uint32_t)(MAX(0, MIN(level, 1)) * 255 + 0.5);
    }
    return color;
}

static struct pixel_run single_pixel(const struct target *target, size_t pixel)
{
    const struct pixel_run *run = target_find_run(target, pixel);
    return (struct pixel_run){.fixture = run->fixture,
                              .first = run_pixel(run, (int)(pixel - run->target_pixel)),
                              .step = 1,
                              .count = 1,
                              .target_pixel = pixel};
}

void cue_preview_colors(const struct show *show, const struct track *track, const struct cue *cue,
                        size_t pixel, const double *times_us, size_t count, bool as_lit,
                        uint32_t *colors)
{
    const struct effect *effect = effect_of(cue);
    if (!effect || !effect->paint || effect->recording || cue->is_faulty || !track->target ||
        pixel >= track->target->pixel_count) {
        for (size_t i = 0; i < count; i++) {
            colors[i] = GREY;
        }
        return;
    }
    struct mark_cursors mark_cursors = {0};
    struct effect_context context = {.show = show_context_of(show),
                                     .target = track->target,
                                     .cue = cue,
                                     .fields = cue->type.fields,
                                     .pixels = single_pixel(track->target, pixel),
                                     .time_us = times_us,
                                     .frame_count = count,
                                     .count = count,
                                     .mark_cursors = &mark_cursors};
    const struct fixture *fixture = context.pixels.fixture;
    bool is_tinted = as_lit && fixture->emitters[0] == MONO && track->blend != BLEND_MULTIPLY;
    struct sample_block block;
    enum paint paint = effect_paint(&context, &block);
    if (as_lit && paint != PAINT_NOTHING) {
        paint = envelope_apply(&context, paint, &block);
    }
    for (size_t i = 0; i < count; i++) {
        colors[i] = paint == PAINT_NOTHING
                        ? 0
                        : sample_color(&block, i, paint, is_tinted ? &fixture->tint : NULL);
    }
}
