/* What the Edit and Cue menus do to the selection. */
#ifndef CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn undo_edit, redo_edit, cut_cues, copy_cues, paste_cues, duplicate_cues, delete_selected,
    select_all_cues, select_nothing, split_cues, make_pattern, nudge_earlier, nudge_later, add_mark,
    ask_for_cue, ask_for_track;

/* Offers the cue types, for `desk->track`. An empty span gets a usual length. */
void ask_for_cue_over(struct editor_ui *editor, struct span span);

/* Of `desk->track`; the number of tracks where that is none of them. */
size_t present_track(const struct timeline *timeline);

#endif
