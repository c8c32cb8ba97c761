/*
 * Edits to tracks, cues and marks. `show` is built from the current document, even if it has
 * errors.
 */
#ifndef CUELIGHT_EDITOR_MODEL_CUE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_CUE_EDITS_H

#include "editor/model/outline.h"
#include "editor/model/selection.h"
#include "editor/model/time_edits.h"

struct edit_context {
    struct document *document;
    const struct show *show;
    struct selection *selection;
    const struct outline *outline; /* the one that `show` belongs to */
};

/* Iterates over the selected cues in show order. Zero it before the first call. */
struct cue_iterator {
    const struct cue *cue;
    size_t track, next;
};

/* Advances to the next selected cue. Returns false after the last one. */
bool next_selected_cue(const struct edit_context *context, struct cue_iterator *iterator);

/*
 * Returns the span that covers the selected cues. If there are none, its end is before its start.
 */
struct span selected_span(const struct edit_context *context);

/*
 * These two also work in an open pattern. The first returns the start as written, which may be
 * rounded. The second puts the cue on top of the track's others.
 */
int64_t edit_cue_start(const struct edit_context *context, struct node *cue, int64_t start_us);
void edit_cue_track(const struct edit_context *context, struct node *cue, size_t track);

/* These select the object that they add. */
void edit_add_track(const struct edit_context *context, const char *target);
void edit_add_cue(const struct edit_context *context, size_t track, const char *type,
                  struct span span, bool in_beats);
void edit_add_mark(const struct edit_context *context, int64_t time_us, bool in_beats);

/*
 * Moves a track in front of the one at index `position`, or to the end if `position` is the track
 * count.
 */
void edit_move_track(const struct edit_context *context, size_t track, size_t position);

/* Draws the selected cues over their tracks' other cues, or under them. */
void edit_restack_cues(const struct edit_context *context, bool to_front);

#endif
