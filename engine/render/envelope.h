/* A cue's fade in and fade out, and those of the pattern cues that placed it. */
#ifndef CUELIGHT_ENGINE_RENDER_ENVELOPE_H
#define CUELIGHT_ENGINE_RENDER_ENVELOPE_H

#include "engine/effects/effect.h"

/* Weakens what an effect has painted. False where it then is at full strength throughout. */
bool envelope_apply(const struct effect_context *context, enum paint paint,
                    struct sample_block *block);

#endif
