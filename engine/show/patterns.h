/* Expands the pattern cues on a show's tracks, so that the timeline sees only ordinary cues. */
#ifndef CUELIGHT_ENGINE_SHOW_PATTERNS_H
#define CUELIGHT_ENGINE_SHOW_PATTERNS_H

#include "engine/show/show.h"

enum { MAX_EXPANDED_CUES = 1000000, MAX_PATTERN_DEPTH = 16 };

/* Fills each track's `cues` by expanding its `written` cues. */
void show_expand_patterns(struct show *show, struct binder *binder);

/* These return what a cue plays, or NULL: for another type of cue, or for all parts. */
const char *pattern_name_of(const struct cue *cue);
const char *pattern_part_of(const struct cue *cue);
const struct pattern *show_pattern_of(const struct show *show, const struct cue *cue);

/* Returns whether the cues are the same, or play parts of one pattern from the same time. */
bool pattern_cues_are_partners(const struct cue *a, const struct cue *b);

/* Returns whether a pattern's `cue` is in the part that the pattern cue `placer` plays. */
bool pattern_cue_plays(const struct cue *placer, const struct cue *cue);

/* Returns a pattern's cue as `placer` plays it in the repeat that starts at `repeat_us`. */
struct cue pattern_place_cue(const struct cue *placer, const struct cue *written,
                             const struct tempo *tempo, int64_t repeat_us);

/* Returns whether any of a placed cue is played. */
bool pattern_cue_shows(const struct cue *cue);

#endif
