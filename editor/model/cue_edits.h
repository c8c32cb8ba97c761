/* Edits on the timeline. `show` is the document as it stands, built even if it has errors. */
#ifndef CUELIGHT_EDITOR_MODEL_CUE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_CUE_EDITS_H

#include "editor/model/selection.h"
#include "editor/model/time_edits.h"

struct editing {
    struct document *document;
    const struct show *show;
    struct selection *selection;
};

/* Walks the selected cues in the show's order. Start with it zeroed. */
struct picked {
    const struct cue *cue;
    size_t track, next;
};
bool next_picked(const struct editing *editing, struct picked *picked);

struct span {
    int64_t start_us, end_us;
};

/* From the first selected cue's start to the last one's end; it ends before it starts for none. */
struct span picked_span(const struct editing *editing);

/* These select what they add. */
void edit_add_track(const struct editing *editing, const char *target);
void edit_add_cue(const struct editing *editing, const struct node *track, const char *type,
                  struct span span, bool in_beats);
void edit_add_mark(const struct editing *editing, int64_t time_us, bool in_beats);

/* Puts a track before the one at `place`, or last where that is the number of tracks. */
void edit_move_track(const struct editing *editing, size_t track, size_t place);

/* A drag of the selected cues, or of one of their edges, from one time to another. */
struct shift {
    enum { SHIFT_WHOLE, SHIFT_START, SHIFT_END } part;
    int64_t from_us, to_us;
    int tracks;
};

/* Where a shift puts a cue: never before 0, and at least a frame long. */
struct span span_shifted(const struct show *show, const struct cue *cue, const struct shift *shift);
void edit_shift_cues(const struct editing *editing, const struct shift *shift);

/* The selected cues become a pattern, with one cue that places it. They must be on one track. */
void edit_make_pattern(const struct editing *editing);

#endif
