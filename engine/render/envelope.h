/* A cue's opacity and fades, and those of the pattern cues that placed it. */
#ifndef CUELIGHT_ENGINE_RENDER_ENVELOPE_H
#define CUELIGHT_ENGINE_RENDER_ENVELOPE_H

#include "engine/effects/effect.h"

/* Scales the opacity of what an effect has painted. Returns how the block is now filled. */
enum paint envelope_apply(const struct effect_context *context, enum paint paint,
                          struct sample_block *block);

#endif
