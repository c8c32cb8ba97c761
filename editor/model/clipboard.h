/* Cues as text, to copy within a show or to another. */
#ifndef CUELIGHT_EDITOR_MODEL_CLIPBOARD_H
#define CUELIGHT_EDITOR_MODEL_CLIPBOARD_H

#include "editor/model/cue_edits.h"

/* Appends the selected cues, terminated, each with its place among the others. */
void clipboard_write(const struct editing *editing, struct bytes *text);

/*
 * Adds and selects them, with the first at a time and the topmost on a track. Without `track`, each
 * goes to the track that it came from. False where the text holds no cues.
 */
bool edit_paste(const struct editing *editing, const char *text, const size_t *track,
                int64_t time_us);

/* Copies of the selected cues, right after them. */
void edit_duplicate_cues(const struct editing *editing);

#endif
