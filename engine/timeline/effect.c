#include "engine/timeline/effect.h"

extern const struct effect effect_set, effect_fade, effect_keys, effect_blink, effect_chase,
    effect_frames;

static const struct effect *const effects[] = {
    &effect_set, &effect_fade, &effect_keys, &effect_blink, &effect_chase, &effect_frames,
};

const struct schema *effect_schema_at(size_t index)
{
    return index < COUNT_OF(effects) ? &effects[index]->schema : NULL;
}
