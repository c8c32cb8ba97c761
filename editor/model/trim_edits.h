/* Trims and splits cues. What remains of a cue gives the same light as before. */
#ifndef CUELIGHT_EDITOR_MODEL_TRIM_EDITS_H
#define CUELIGHT_EDITOR_MODEL_TRIM_EDITS_H

#include "editor/model/cue_edits.h"

/* Makes `node`, which is the cue's own or a copy of it, show during `span`, which may be longer. */
void edit_trim_cue(const struct edit_context *context, const struct cue *cue, struct node *node,
                   struct span span);

/* Splits each selected cue that contains `time_us`. */
void edit_split_cues(const struct edit_context *context, int64_t time_us);

#endif
