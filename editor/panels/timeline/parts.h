/* The parts of the timeline panel, and the layout functions that they share. */
#ifndef CUELIGHT_EDITOR_PANELS_TIMELINE_PARTS_H
#define CUELIGHT_EDITOR_PANELS_TIMELINE_PARTS_H

#include "editor/actions/editor_ui.h"

/* A lane has one or more rows. The cues in a row do not overlap. */
enum { CUE_ROW_POINTS = 40, KEY_POINTS = 6, PLAIN_BELOW_POINTS = 24 };

void ruler_run(struct editor_ui *editor, SDL_Rect box);
void ruler_paint_grid(struct timeline_state *timeline, SDL_Rect box);
void beat_handles_run(struct editor_ui *editor, SDL_Rect box);
void mark_row_run(struct editor_ui *editor, SDL_Rect box);
void mark_sets_run(struct editor_ui *editor, SDL_Rect box);
void track_filter_run(struct editor_ui *editor, SDL_Rect box);
void track_headers_run(struct editor_ui *editor, SDL_Rect box);
void lanes_handle_input(struct editor_ui *editor, SDL_Rect box);
void lanes_paint(struct editor_ui *editor, SDL_Rect box);

/* Rebuilds the outline if need be, and decides which lanes are shown, and where. */
void lanes_arrange(struct timeline_state *timeline);

/* Returns a lane's y, relative to the first lane. Pass the track count for the total height. */
int lane_top(const struct timeline_state *timeline, size_t track);

/* Returns the first track whose lane ends below `y`, or the track count. It may be hidden. */
size_t lane_at(const struct timeline_state *timeline, int y);

/* Returns the box of a cue in a lane. `origin` is the first lane's y on the screen. */
SDL_Rect cue_box(const struct timeline_state *timeline, int origin, const struct lane *lane,
                 int row, struct span span);

/* Returns the box of a cue's colour bar. */
SDL_Rect color_bar_box(const struct ui *ui, SDL_Rect cue);

static inline struct span span_of_cue(const struct cue *cue)
{
    return (struct span){cue->start_us, cue_end_us(cue)};
}

/*
 * These snap a dragged time, unless Alt is held. The first snaps only to marks and edges, and
 * returns whether it did. The second falls back to the grid.
 */
bool snap_to_object(const struct timeline_state *timeline, int64_t *time_us);
int64_t snapped_time(const struct timeline_state *timeline, int64_t time_us);

#endif
