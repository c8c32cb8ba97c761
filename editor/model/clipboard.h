/* Converts cues to and from text, to copy them within a show or between shows. */
#ifndef CUELIGHT_EDITOR_MODEL_CLIPBOARD_H
#define CUELIGHT_EDITOR_MODEL_CLIPBOARD_H

#include "editor/model/cue_edits.h"

/* Appends the selected cues, with their tracks and start times, as NUL-terminated text. */
void clipboard_write(const struct edit_context *context, struct bytes *text);

/*
 * Adds the cues in `text` and selects them. The earliest starts at `time_us`, and the topmost goes
 * on `*track`. If `track` is NULL, each cue keeps its original track. Returns false if the text has
 * no cues or the show has no tracks. An open pattern does not take a cue that plays it.
 */
bool edit_paste(const struct edit_context *context, const char *text, const size_t *track,
                int64_t time_us);

#endif
