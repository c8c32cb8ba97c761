#include "editor/model/cue_look.h"

enum { GREY = 0x50535f };

static bool aim(struct effect_context *context, const struct target *target, size_t pixel)
{
    context->pixel = pixel;
    for (size_t i = 0; target && i < target->fixtures.count; i++) {
        const struct fixture *fixture = target->fixtures.items[i];
        if (pixel < fixture->target.pixel_count) {
            context->fixture = fixture;
            context->point = fixture->points ? fixture->points[pixel] : (struct point){0, 0};
            return true;
        }
        pixel -= fixture->target.pixel_count;
    }
    return false;
}

static uint32_t color_in(const struct sample_block *block, size_t frame, enum paint paint,
                         const struct fixture *tinted)
{
    double strength = paint == PAINT_ALPHA    ? block->opacity[frame]
                      : paint == PAINT_MARKED ? block->marked[frame]
                                              : 1;
    uint32_t color = 0;
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double level =
            paint == PAINT_MASK ? !block->marked[frame] : block->level[part][frame] * strength;
        if (tinted && paint != PAINT_MASK) {
            level = fmax(block->level[RED][frame],
                         fmax(block->level[GREEN][frame], block->level[BLUE][frame])) *
                    strength * tinted->tint.level[part];
        }
        color = color << 8 | (uint32_t)(MAX(0, MIN(level, 1)) * 255 + 0.5);
    }
    return color;
}

void cue_look(const struct show *show, const struct track *track, const struct cue *cue,
              size_t pixel, const double *times_us, size_t count, bool as_lit, uint32_t *colors)
{
    const struct effect *effect = effect_of(cue);
    struct effect_context context = {.show = show_context_of(show),
                                     .target = track->target,
                                     .cue = cue,
                                     .fields = cue->type.fields,
                                     .time_us = times_us,
                                     .count = count};
    bool can_paint = effect && effect->paint && !effect->recording && !cue->is_faulty &&
                     aim(&context, track->target, pixel);
    bool is_tinted = can_paint && as_lit && context.fixture->emitters[0] == MONO &&
                     track->blend != BLEND_MULTIPLY;
    struct sample_block block;
    enum paint paint = can_paint ? effect->paint(&context, &block) : PAINT_ALL;
    for (size_t i = 0; i < count; i++) {
        colors[i] =
            can_paint ? color_in(&block, i, paint, is_tinted ? context.fixture : NULL) : GREY;
    }
}
