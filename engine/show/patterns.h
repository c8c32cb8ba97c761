/* Expands the pattern cues on a show's tracks, so that the timeline sees only ordinary cues. */
#ifndef CUELIGHT_ENGINE_SHOW_PATTERNS_H
#define CUELIGHT_ENGINE_SHOW_PATTERNS_H

#include "engine/show/show.h"

enum { MAX_EXPANDED_CUES = 1000000, MAX_PATTERN_DEPTH = 16 };

/* Fills each track's `cues` by expanding its `written` cues. */
void show_expand_patterns(struct show *show, struct binder *binder);

#endif
