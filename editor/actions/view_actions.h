/* The actions of the View and Help menus. None of them changes the show. */
#ifndef CUELIGHT_EDITOR_ACTIONS_VIEW_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_VIEW_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn toggle_play, go_to_start, go_to_end, step_back, step_forward, toggle_loop,
    toggle_selection_loop, toggle_compact_lanes, zoom_in, zoom_out, zoom_to_fit, toggle_bars,
    show_problems, toggle_hardware, show_help;

bool is_looping(const struct editor_ui *editor);
bool is_in_bars(const struct editor_ui *editor);
bool is_sending(const struct editor_ui *editor);

bool is_looping_selection(const struct editor_ui *editor);
bool has_compact_lanes(const struct editor_ui *editor);

action_fn show_audition;

#endif
