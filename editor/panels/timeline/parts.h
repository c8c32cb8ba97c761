/* The parts of the timeline, and the measures that they share. */
#ifndef CUELIGHT_EDITOR_PANELS_TIMELINE_PARTS_H
#define CUELIGHT_EDITOR_PANELS_TIMELINE_PARTS_H

#include "editor/actions/editor_ui.h"

/* In points. A row holds cues that do not overlap; a lane has one or more. */
enum { CUE_ROW_POINTS = 40, LANE_PAD_POINTS = 3, KEY_POINTS = 6 };

void ruler_run(struct editor_ui *editor, SDL_Rect box);
void ruler_paint_grid(struct timeline *timeline, SDL_Rect box);
void track_heads_run(struct editor_ui *editor, SDL_Rect box);
void lanes_take_input(struct editor_ui *editor, SDL_Rect box);
void lanes_paint(struct editor_ui *editor, SDL_Rect box);

void band_free(struct band *band);

/* From the top of the first lane. With the number of tracks, it is the height of all. */
int lane_top(const struct timeline *timeline, size_t track);

/* The number of tracks, below the last. */
size_t lane_at(const struct timeline *timeline, int y);

/* `top` is the lane's, on the screen. */
SDL_Rect cue_box(const struct timeline *timeline, int top, int row, struct span span);

/* Where a cue's colours are. */
SDL_Rect strip_box(const struct ui *ui, SDL_Rect cue);

/* Kept within the strip. */
SDL_Point key_point(const struct timeline *timeline, SDL_Rect strip, int64_t time_us);

/* As a drag would snap it; Alt switches that off. The first is for marks and edges alone. */
bool magnet_time(const struct timeline *timeline, int64_t *time_us);
int64_t snapped_time(const struct timeline *timeline, int64_t time_us);

#endif
