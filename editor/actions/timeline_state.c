#include "editor/actions/timeline_state.h"

void timeline_state_reset(struct timeline_state *timeline)
{
    name_set_free(&timeline->folded);
    name_set_free(&timeline->view.hidden_mark_sets);
    row_buffer_free(&timeline->row_buffer);
    timeline->track = NULL;
    timeline->drag = (struct lane_drag){0};
    timeline->taps = (struct taps){0};
    timeline->lane_scroll = (struct scroll){0};
    timeline->filter = (struct short_string){0};
    timeline->wants_fit = true;
}
