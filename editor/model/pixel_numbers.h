/* Writes the "pixels" of groups and tracks. */
#ifndef CUELIGHT_EDITOR_MODEL_PIXEL_NUMBERS_H
#define CUELIGHT_EDITOR_MODEL_PIXEL_NUMBERS_H

#include "editor/model/cue_edits.h"

/* Sets "pixels" to the numbers, which count from 1, with ranges for consecutive ones. */
void edit_pixel_numbers(struct document *document, struct node *object, const size_t *numbers,
                        size_t count);

/*
 * Call this after resizing or deleting fixtures, with the context from before. It renumbers each
 * "pixels" so that it selects the same LEDs, and deletes a group or a track that has none left.
 */
void edit_renumber_pixels(const struct edit_context *context);

#endif
