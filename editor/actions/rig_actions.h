/* The actions of the Rig menu. */
#ifndef CUELIGHT_EDITOR_ACTIONS_RIG_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_RIG_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn ask_for_lamps, ask_for_strip, ask_for_matrix, duplicate_in_rig, ask_for_arrangement,
    toggle_pixel_tool, make_group, make_track, show_its_tracks, fit_stage;
bool has_pixel_tool(const struct editor_ui *editor);

/* Adds the fixtures that the dialog describes, and starts placing them. */
bool add_new_fixtures(struct editor_ui *editor, struct error *error);

/* Commits the pending edits as one undo step. If they add chips, the user is asked first. */
void commit_or_offer_chips(struct editor_ui *editor, const char *name);

#endif
