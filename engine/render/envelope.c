#include "engine/render/envelope.h"

static void make_opaque(struct strip *strip, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        strip->opacity[i] = 1;
    }
}

/* `full_us` is where a fade that is nothing at `none_us` has full strength; either may come
 * first. */
static bool weaken(const struct brush *brush, int64_t none_us, int64_t full_us, bool is_sheer,
                   struct strip *strip)
{
    bool touches = none_us < full_us
                       ? brush->time_us[0] < (double)full_us
                       : none_us > full_us && brush->time_us[brush->count - 1] > (double)full_us;
    if (touches && !is_sheer) {
        make_opaque(strip, brush->count);
    }
    for (size_t i = 0; touches && i < brush->count; i++) {
        double share = (brush->time_us[i] - (double)none_us) / (double)(full_us - none_us);
        strip->opacity[i] *= MIN(share, 1);
    }
    return is_sheer || touches;
}

bool envelope_apply(const struct brush *brush, enum paint paint, struct strip *strip)
{
    const struct tempo *tempo = brush->show.tempo;
    bool is_sheer = paint == PAINT_SHEER;
    for (const struct cue *cue = brush->cue; cue; cue = cue->placed_by) {
        int64_t end_us = cue->start_us + cue->length.us;
        if (cue->fade_in.us > 0 || cue->fade_out.us > 0) {
            is_sheer = weaken(brush, cue->start_us,
                              tempo_after(tempo, cue->start_us, cue->fade_in, 1), is_sheer, strip);
            is_sheer = weaken(brush, end_us, tempo_after(tempo, end_us, cue->fade_out, -1),
                              is_sheer, strip);
        }
    }
    return is_sheer;
}
