/* Moves, resizes and copies the selected cues. */
#ifndef CUELIGHT_EDITOR_MODEL_SHIFT_EDITS_H
#define CUELIGHT_EDITOR_MODEL_SHIFT_EDITS_H

#include "editor/model/cue_edits.h"

enum { MAX_COPIED_CUES = 20000 }; /* that one edit may add */

/* A drag of the selected cues, or of one of their edges, from one time to another. */
struct shift {
    enum { SHIFT_WHOLE, SHIFT_START, SHIFT_END } part;
    int64_t from_us, to_us;
    int tracks;     /* hidden ones do not count */
    bool stretches; /* an edge takes the effect with it; otherwise it trims the cue */
    bool copies;    /* the cues stay, and copies are moved and selected */
};

/* Returns the track that is `steps` shown ones further on, or the last shown one that way. */
size_t track_shifted(const struct outline *outline, size_t track, int steps);

/* Returns a cue's span after a shift. It never starts before 0, and is at least one frame long. */
struct span span_shifted(const struct show *show, const struct cue *cue, const struct shift *shift);
void edit_shift_cues(const struct edit_context *context, const struct shift *shift);

/* Returns the time that one repeat of the selection takes. `in_beats` rounds it up to fit the
 * music. */
struct span selected_period(const struct edit_context *context, bool in_beats);

/* Adds copies of the selected cues, one period later. */
void edit_duplicate_cues(const struct edit_context *context, bool in_beats);

/* Repeats the selected cues until `end_us`. Cues of patterns are lengthened instead. */
bool edit_repeat_cues(const struct edit_context *context, bool in_beats, int64_t end_us,
                      struct error *error);

#endif
