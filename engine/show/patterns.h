/* Expands the pattern cues on a show's tracks, so that the timeline sees only ordinary cues. */
#ifndef CUELIGHT_ENGINE_SHOW_PATTERNS_H
#define CUELIGHT_ENGINE_SHOW_PATTERNS_H

#include "engine/show/show.h"

enum { MAX_EXPANDED_CUES = 1000000, MAX_PATTERN_DEPTH = 16 };

/* Fills each track's `cues` by expanding its `written` cues. */
void show_expand_patterns(struct show *show, struct binder *binder);

/* Returns whether a pattern's `cue` is in the part that the pattern cue `placer` plays. */
bool pattern_cue_plays(const struct cue *placer, const struct cue *cue);

/* Returns a pattern's cue as `placer` plays it in the repeat that starts at `repeat_us`. */
struct cue pattern_place_cue(const struct cue *placer, const struct cue *written,
                             const struct tempo *tempo, int64_t repeat_us);

#endif
