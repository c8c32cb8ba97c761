/* The actions of the Edit menu. */
#ifndef CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_EDIT_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn undo_edit, redo_edit, cut_cues, copy_cues, paste_cues, duplicate_selected,
    delete_selected, select_all_cues, select_nothing;

#endif
