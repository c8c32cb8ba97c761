#include "engine/render/envelope.h"

static void make_opaque(struct sample_block *block, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        block->opacity[i] = 1;
    }
}

/* `full_us` is where a fade that is nothing at `none_us` has full strength; either may come
 * first. */
static bool weaken(const struct effect_context *context, int64_t none_us, int64_t full_us,
                   bool has_alpha, struct sample_block *block)
{
    bool touches = none_us < full_us ? context->time_us[0] < (double)full_us
                                     : none_us > full_us &&
                                           context->time_us[context->count - 1] > (double)full_us;
    if (touches && !has_alpha) {
        make_opaque(block, context->count);
    }
    for (size_t i = 0; touches && i < context->count; i++) {
        double fraction = (context->time_us[i] - (double)none_us) / (double)(full_us - none_us);
        block->opacity[i] *= MIN(fraction, 1);
    }
    return has_alpha || touches;
}

bool envelope_apply(const struct effect_context *context, enum paint paint,
                    struct sample_block *block)
{
    const struct tempo *tempo = context->show.tempo;
    bool has_alpha = paint == PAINT_ALPHA;
    for (const struct cue *cue = context->cue; cue; cue = cue->placed_by) {
        int64_t end_us = cue->start_us + cue->length.us;
        if (cue->fade_in.us > 0 || cue->fade_out.us > 0) {
            has_alpha =
                weaken(context, cue->start_us, tempo_after(tempo, cue->start_us, cue->fade_in, 1),
                       has_alpha, block);
            has_alpha = weaken(context, end_us, tempo_after(tempo, end_us, cue->fade_out, -1),
                               has_alpha, block);
        }
    }
    return has_alpha;
}
