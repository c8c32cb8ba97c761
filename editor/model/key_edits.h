/* Edits inside a cue: its keys, and cutting it in two. */
#ifndef CUELIGHT_EDITOR_MODEL_KEY_EDITS_H
#define CUELIGHT_EDITOR_MODEL_KEY_EDITS_H

#include "editor/model/cue_edits.h"

/* A cue's list of items with a time of their own, or NULL. */
struct node *cue_keys(const struct node *cue);

/* From the show's start. */
int64_t key_time_us(const struct show *show, const struct cue *cue, const struct node *key);

/* It stays between its neighbours, and within the cue. */
void edit_move_key(const struct editing *editing, const struct cue *cue, struct node *key,
                   int64_t time_us);

/* With the colour that the cue has then. Returns the key, or NULL. */
struct node *edit_add_key(const struct editing *editing, const struct picked *picked,
                          int64_t time_us);

/* Cuts each selected cue that spans the time. A fade or keys go on from the colour at the cut. */
void edit_split_cues(const struct editing *editing, int64_t time_us);

#endif
