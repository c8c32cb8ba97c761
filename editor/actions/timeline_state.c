#include "editor/actions/timeline_state.h"

#include "formats/import/import.h"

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

void timeline_hide_notes(struct timeline_state *timeline, const struct node *marks)
{
    struct name_set *hidden = &timeline->view.hidden_mark_sets;
    for (const struct node *mark = marks ? marks->first_child : NULL; mark; mark = mark->next) {
        const struct node *set = node_find(mark, "set");
        if (set && set->text &&
            strncmp(set->text, NOTES_SET_PREFIX, strlen(NOTES_SET_PREFIX)) == 0 &&
            !name_set_has(hidden, set->text)) {
            name_set_toggle(hidden, set->text);
        }
    }
}
