#include "engine/render/envelope.h"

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
    samples_repeat(gain, context->frame_count, context->count);
    if (paint == PAINT_OPAQUE) {
        samples_fill(block->opacity, context->count, 1);
    }
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] *= gain[i];
    }
    return paint == PAINT_OPAQUE ? PAINT_ALPHA : paint;
}

enum paint envelope_apply(const struct effect_context *context, enum paint paint,
                          struct sample_block *block)
{
    const struct tempo *tempo = context->show.tempo;
    for (const struct cue *cue = context->cue; cue; cue = cue->placed_by) {
        int64_t end_us = cue->start_us + cue->length.us;
        if (cue->fade_in.us > 0 || cue->fade_out.us > 0) {
            paint = apply_fade(context, cue->start_us,
                               tempo_after(tempo, cue->start_us, cue->fade_in, 1), paint, block);
            paint = apply_fade(context, end_us, tempo_after(tempo, end_us, cue->fade_out, -1),
                               paint, block);
        }
    }
    return paint;
}
