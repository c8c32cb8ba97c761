/* Applies a cue's curves to its effect, by painting a frame at a time with a copy of the fields. */
#include <string.h>

#include "engine/effects/effect.h"

static enum paint paint_frame(const struct effect_context *context, size_t frame,
                              struct sample_block *block)
{
    const struct cue *cue = context->cue;
    _Alignas(max_align_t) char fields[MAX_EFFECT_FIELDS_SIZE];
    memcpy(fields, context->fields, cue->type.schema->size);
    for (size_t i = 0; i < cue->curves.count; i++) {
        const struct curve *curve = &cue->curves.items[i];
        if (curve->field && !curve->is_opacity) {
            curve_store(curve,
                        curve_value(curve, context->show.tempo, cue->origin_us,
                                    (int64_t)context->time_us[frame]),
                        fields);
        }
    }
    struct effect_context single = *context;
    single.fields = fields;
    single.time_us += frame;
    single.frame_count = 1;
    single.count = (size_t)context->pixels.count;
    return effect_of(cue)->paint(&single, block);
}

static bool needs_changed_fields(const struct cue *cue)
{
    for (size_t i = 0; cue->changes_fields && i < cue->curves.count; i++) {
        const struct curve *curve = &cue->curves.items[i];
        if (curve->field && !curve->is_opacity &&
            (!curve->field->is_period || effect_of(cue)->reads_period)) {
            return true;
        }
    }
    return false;
}

enum paint effect_paint(const struct effect_context *context, struct sample_block *block)
{
    if (!needs_changed_fields(context->cue)) {
        return effect_of(context->cue)->paint(context, block);
    }
    enum paint result = PAINT_NOTHING;
    for (size_t frame = 0; frame < context->frame_count; frame++) {
        struct sample_block single;
        enum paint paint = paint_frame(context, frame, &single);
        for (int pixel = 0; pixel < context->pixels.count; pixel++) {
            size_t sample = (size_t)pixel * context->frame_count + frame;
            for (int part = 0; part < COLOR_LEVELS; part++) {
                block->level[part][sample] = paint == PAINT_NOTHING ? 0 : single.level[part][pixel];
            }
            block->opacity[sample] = paint == PAINT_NOTHING  ? 0
                                     : paint == PAINT_OPAQUE ? 1
                                                             : single.opacity[pixel];
        }
        if (paint != PAINT_NOTHING) {
            result = paint == PAINT_MASK ? PAINT_MASK : PAINT_ALPHA;
        }
    }
    return result;
}
