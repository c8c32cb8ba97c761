/* Turns cues into a pattern, and a pattern back into cues. */
#ifndef CUELIGHT_EDITOR_MODEL_PATTERN_EDITS_H
#define CUELIGHT_EDITOR_MODEL_PATTERN_EDITS_H

#include "editor/model/cue_edits.h"

/*
 * Moves the selected cues into a new pattern, and selects the cues that play it. Cues from several
 * tracks become a part for each. `in_beats` rounds the pattern's length up to fit the music.
 */
void edit_make_pattern(const struct edit_context *context, bool in_beats);

/* Replaces each selected cue that plays a pattern with the cues that it plays. */
bool edit_unpack_patterns(const struct edit_context *context, struct error *error);

/* Selects the cues that play the other parts of this cue's pattern with it. */
void select_pattern_partners(const struct edit_context *context, const struct cue *cue);

#endif
