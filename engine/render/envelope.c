#include "engine/render/envelope.h"

/* `gain` has a value for each frame, and room for one for each sample. */
static enum paint apply_gain(const struct effect_context *context, double *gain, enum paint paint,
                             struct sample_block *block)
{
    samples_repeat(gain, context->frame_count, context->count);
    if (paint == PAINT_OPAQUE) {
        samples_fill(block->opacity, context->count, 1);
    }
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] *= gain[i];
    }
    return paint == PAINT_OPAQUE ? PAINT_ALPHA : paint;
}

static enum paint apply_opacity(const struct effect_context *context, const struct cue *cue,
                                enum paint paint, struct sample_block *block)
{
    double gain[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < context->frame_count; i++) {
        gain[i] = cue_opacity(cue, context->show.tempo, (int64_t)context->time_us[i]);
    }
    return apply_gain(context, gain, paint, block);
}

/* A fade goes from 0 at `zero_us` to 1 at `full_us`. For a fade out, `full_us` comes first. */
static enum paint apply_fade(const struct effect_context *context, int64_t zero_us, int64_t full_us,
                             enum paint paint, struct sample_block *block)
{
    bool fades_in = zero_us < full_us && context->time_us[0] < (double)full_us;
    bool fades_out =
        zero_us > full_us && context->time_us[context->frame_count - 1] > (double)full_us;
    if (!fades_in && !fades_out) {
        return paint;
    }
    double gain[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < context->frame_count; i++) {
        double fraction = (context->time_us[i] - (double)zero_us) / (double)(full_us - zero_us);
        gain[i] = MIN(fraction, 1);
    }
    return apply_gain(context, gain, paint, block);
}

enum paint envelope_apply(const struct effect_context *context, enum paint paint,
                          struct sample_block *block)
{
    const struct tempo *tempo = context->show.tempo;
    for (const struct cue *cue = context->cue; cue; cue = cue->placed_by) {
        int64_t end_us = cue->start_us + cue->length.us;
        if (cue->opacity < 1 || cue->curves.count > 0) {
            paint = apply_opacity(context, cue, paint, block);
        }
        if (cue->fade_in.us > 0 || cue->fade_out.us > 0) {
            paint = apply_fade(context, cue->start_us,
                               tempo_after(tempo, cue->start_us, cue->fade_in, 1), paint, block);
            paint = apply_fade(context, end_us, tempo_after(tempo, end_us, cue->fade_out, -1),
                               paint, block);
        }
    }
    return paint;
}
