/* The colours of one cue by itself, for showing it on the timeline. */
#ifndef CUELIGHT_EDITOR_MODEL_CUE_PREVIEW_COLORS_H
#define CUELIGHT_EDITOR_MODEL_CUE_PREVIEW_COLORS_H

#include "engine/effects/effect.h"
#include "engine/show/show.h"

/*
 * Fills in 0xRRGGBB for up to SAMPLE_BLOCK_FRAMES times within the cue, in order. `pixel` is of the
 * track's target. `as_lit` applies its opacity and its fades, and gives a mono LED its own tint. A
 * cue that cannot be painted comes out grey.
 */
void cue_preview_colors(const struct show *show, const struct track *track, const struct cue *cue,
                        size_t pixel, const double *times_us, size_t count, bool as_lit,
                        uint32_t *colors);

#endif
