/* The actions of the Music menu that correct the beats and the bars. Each is one undo step. */
#ifndef CUELIGHT_EDITOR_ACTIONS_TEMPO_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_TEMPO_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn double_tempo, halve_tempo, shift_beats_earlier, shift_beats_later;

/* These apply to the beat that is nearest the playhead, and the last to the nearest downbeat. */
action_fn start_bar_here, align_bars_here, ask_for_metre;

/* A whole series of taps is one undo step. */
action_fn tap_tempo;

void drop_beat(struct editor_ui *editor, const struct beat_drag *drag);

#endif
