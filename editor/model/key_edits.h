/* Edits to the keys inside a cue: those of a "keys" cue's colours, and those of its curves. */
#ifndef CUELIGHT_EDITOR_MODEL_KEY_EDITS_H
#define CUELIGHT_EDITOR_MODEL_KEY_EDITS_H

#include "editor/model/cue_edits.h"

/* Returns a key's time from the start of the show. */
int64_t key_time_us(const struct show *show, const struct cue *cue, const struct node *key);

/* Moves a key, but not past its neighbours or outside the cue. */
void edit_move_key(const struct edit_context *context, const struct cue *cue, struct node *key,
                   int64_t time_us);

/* These add a key that changes nothing yet. They return it, or NULL if none can be added. */
struct node *edit_add_color_key(const struct edit_context *context, const struct cue *cue,
                                size_t track, int64_t time_us);
struct node *edit_add_curve_key(const struct edit_context *context, const struct cue *cue,
                                const struct curve *curve, int64_t time_us);

/* A curve goes with its last key. Returns false for a cue's last colour, which has to stay. */
bool edit_delete_key(struct document *document, struct node *key);

#endif
