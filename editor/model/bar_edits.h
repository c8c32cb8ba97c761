/* Edits to where the bars start. They move no beat. The show must have a valid tempo. */
#ifndef CUELIGHT_EDITOR_MODEL_BAR_EDITS_H
#define CUELIGHT_EDITOR_MODEL_BAR_EDITS_H

#include "editor/model/cue_edits.h"

/*
 * Starts bars of this length on `beat`, up to the next change. A change that is less than a bar
 * away was misplaced, and is removed; the first downbeat counts as one.
 */
void edit_start_bar(const struct edit_context *context, int beat, int beats_per_bar);

/* Gives the whole show bars of this length, one of which starts on `beat`. */
void edit_regular_bars(struct document *document, int beat, int beats_per_bar);

/* Keeps the downbeats in place when new beat n is old beat `offset` + n * `step`. */
void edit_renumber_bars(const struct edit_context *context, double offset, double step);

#endif
