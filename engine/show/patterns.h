/* Spells out the patterns that a show's tracks place, so that the timeline sees only plain cues. */
#ifndef CUELIGHT_ENGINE_SHOW_PATTERNS_H
#define CUELIGHT_ENGINE_SHOW_PATTERNS_H

#include "engine/show/show.h"

enum { MAX_PLACED_CUES = 1000000, DEEPEST_PATTERN = 16 };

/* Fills each track's `cues` from its `written`. */
void show_place_patterns(struct show *show, struct binder *binder);

#endif
