#include "engine/effects/effect.h"

extern const struct effect effect_set, effect_fade, effect_keys, effect_blink, effect_chase,
    effect_frames, effect_gradient, effect_rainbow, effect_wipe, effect_comet, effect_wave,
    effect_ripple, effect_pinwheel, effect_twinkle, effect_flicker, effect_pulse, effect_meter,
    effect_spectrum, effect_pattern, effect_breathe, effect_bars, effect_spiral, effect_shockwave,
    effect_curtain, effect_meteors, effect_fire, effect_plasma, effect_text, effect_image;

static const struct effect *const effects[] = {
    &effect_set,   &effect_fade,     &effect_keys,      &effect_blink,   &effect_breathe,
    &effect_chase, &effect_gradient, &effect_rainbow,   &effect_wipe,    &effect_comet,
    &effect_wave,  &effect_ripple,   &effect_pinwheel,  &effect_twinkle, &effect_flicker,
    &effect_bars,  &effect_spiral,   &effect_shockwave, &effect_curtain, &effect_meteors,
    &effect_fire,  &effect_plasma,   &effect_text,      &effect_image,   &effect_pulse,
    &effect_meter, &effect_spectrum, &effect_frames,    &effect_pattern,
};

const struct schema *effect_schema_at(size_t index)
{
    return index < COUNT_OF(effects) ? &effects[index]->schema : NULL;
}
