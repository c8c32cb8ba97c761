/* What is drawn and dragged inside a cue's box: its keys, its curves and its fades. */
#ifndef CUELIGHT_EDITOR_PANELS_TIMELINE_CUE_HANDLES_H
#define CUELIGHT_EDITOR_PANELS_TIMELINE_CUE_HANDLES_H

#include "editor/panels/timeline/parts.h"

/* A cue as it is on the screen. */
struct cue_view {
    struct timeline_state *timeline;
    const struct cue *cue;
    SDL_Rect box;
};

void cue_handles_paint(const struct cue_view *view);

/* If the pointer is on a handle, sets the drag's `kind`, `key` and `range`, and returns true. */
bool cue_handle_at_pointer(const struct cue_view *view, struct lane_drag *drag);

/* Edits the dragged handle to follow the pointer, and leaves the edit pending. */
void cue_handle_drag(const struct cue_view *view);

/* Adds a key at the pointer: to the nearest curve, or else to the cue's colours. May return NULL.
 */
struct node *cue_add_key_at_pointer(const struct cue_view *view, size_t track);

#endif
