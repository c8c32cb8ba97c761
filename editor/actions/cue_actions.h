/* The actions of the Cue menu. */
#ifndef CUELIGHT_EDITOR_ACTIONS_CUE_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_CUE_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn ask_for_cue, split_cues, repeat_to_end, bring_to_front, send_to_back, nudge_earlier,
    nudge_later, make_pattern, open_pattern, close_pattern, unpack_patterns, ask_for_track,
    put_in_folder, add_mark;

/* Offers the effects, to add a cue to the current track. An empty span gets a default length. */
void ask_for_cue_in_span(struct editor_ui *editor, struct span span);

/* Adds a mark as one undo step, and shows its set if that is hidden. */
void add_mark_at(struct timeline_state *timeline, int64_t time_us, bool in_beats);

/* Returns the index of the current track, or the number of tracks if there is none. */
size_t current_track_index(const struct timeline_state *timeline);

#endif
