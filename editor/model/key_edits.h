/* Edits inside a cue: adding and moving keys, and splitting the cue. */
#ifndef CUELIGHT_EDITOR_MODEL_KEY_EDITS_H
#define CUELIGHT_EDITOR_MODEL_KEY_EDITS_H

#include "editor/model/cue_edits.h"

/* Returns a cue's list of timed items, or NULL if it has none. */
struct node *cue_keys(const struct node *cue);

/* Returns a key's time from the start of the show. */
int64_t key_time_us(const struct show *show, const struct cue *cue, const struct node *key);

/* Moves a key, but not past its neighbours or outside the cue. */
void edit_move_key(const struct edit_context *context, const struct cue *cue, struct node *key,
                   int64_t time_us);

/* Adds a key with the colour that the cue has at that time. Returns the key, or NULL on failure. */
struct node *edit_add_key(const struct edit_context *context, const struct cue_iterator *iterator,
                          int64_t time_us);

/*
 * Splits each selected cue that contains `time_us`. A fade or keys cue continues from the colour at
 * the cut.
 */
void edit_split_cues(const struct edit_context *context, int64_t time_us);

#endif
