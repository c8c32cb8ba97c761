/*
 * Edits to tracks, cues and marks. `show` is built from the current document, even if it has
 * errors.
 */
#ifndef CUELIGHT_EDITOR_MODEL_CUE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_CUE_EDITS_H

#include "editor/model/selection.h"
#include "editor/model/time_edits.h"

struct edit_context {
    struct document *document;
    const struct show *show;
    struct selection *selection;
};

/* Iterates over the selected cues in show order. Zero it before the first call. */
struct cue_iterator {
    const struct cue *cue;
    size_t track, next;
};

/* Advances to the next selected cue. Returns false after the last one. */
bool next_selected_cue(const struct edit_context *context, struct cue_iterator *iterator);

struct span {
    int64_t start_us, end_us;
};

/*
 * Returns the span that covers the selected cues. If there are none, its end is before its start.
 */
struct span selected_span(const struct edit_context *context);

/* These select the object that they add. */
void edit_add_track(const struct edit_context *context, const char *target);
void edit_add_cue(const struct edit_context *context, const struct node *track, const char *type,
                  struct span span, bool in_beats);
void edit_add_mark(const struct edit_context *context, int64_t time_us, bool in_beats);

/*
 * Moves a track in front of the one at index `position`, or to the end if `position` is the track
 * count.
 */
void edit_move_track(const struct edit_context *context, size_t track, size_t position);

/* A drag of the selected cues, or of one of their edges, from one time to another. */
struct shift {
    enum { SHIFT_WHOLE, SHIFT_START, SHIFT_END } part;
    int64_t from_us, to_us;
    int tracks;
};

/* Returns a cue's span after a shift. It never starts before 0, and is at least one frame long. */
struct span span_shifted(const struct show *show, const struct cue *cue, const struct shift *shift);
void edit_shift_cues(const struct edit_context *context, const struct shift *shift);

/*
 * Replaces the selected cues, which must be on one track, with a new pattern and a cue that plays
 * it.
 */
void edit_make_pattern(const struct edit_context *context);

#endif
