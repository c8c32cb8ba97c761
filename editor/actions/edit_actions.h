/* The actions of the Edit and Cue menus. */
#ifndef CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn undo_edit, redo_edit, cut_cues, copy_cues, paste_cues, duplicate_cues, delete_selected,
    select_all_cues, select_nothing, split_cues, make_pattern, nudge_earlier, nudge_later, add_mark,
    ask_for_cue, ask_for_track;

/*
 * Opens a menu of cue types, to add a cue to the current track. An empty span gets a default
 * length.
 */
void ask_for_cue_in_span(struct editor_ui *editor, struct span span);

/* Returns the index of the current track, or the number of tracks if there is none. */
size_t current_track_index(const struct timeline_state *timeline);

#endif
