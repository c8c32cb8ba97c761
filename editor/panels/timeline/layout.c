#include "editor/panels/timeline/parts.h"

enum { SNAP_POINTS = 7, COLOR_BAR_POINTS = 14 };

static int lane_height(const struct timeline_state *timeline, size_t track)
{
    return timeline->session->outline.lanes[track].rows * px(timeline->ui, CUE_ROW_POINTS) +
           2 * px(timeline->ui, LANE_PAD_POINTS);
}

int lane_top(const struct timeline_state *timeline, size_t track)
{
    int top = 0;
    for (size_t i = 0; i < track; i++) {
        top += lane_height(timeline, i);
    }
    return top;
}

size_t lane_at(const struct timeline_state *timeline, int y)
{
    size_t track = 0;
    while (track < timeline->session->outline.show->tracks.count &&
           (y -= lane_height(timeline, track)) >= 0) {
        track++;
    }
    return track;
}

SDL_Rect cue_box(const struct timeline_state *timeline, int top, int row, struct span span)
{
    const struct ui *ui = timeline->ui;
    int left = view_x(&timeline->view, span.start_us);
    int right = view_x(&timeline->view, span.end_us);
    int height = px(ui, CUE_ROW_POINTS);
    return (SDL_Rect){left, top + px(ui, LANE_PAD_POINTS) + row * height + 1,
                      MAX(2, right - left - 1), height - 2};
}

SDL_Rect color_bar_box(const struct ui *ui, SDL_Rect cue)
{
    int pad = px(ui, 4);
    int side = cue.w > 6 * pad ? pad : 0;
    return (SDL_Rect){cue.x + side, cue.y + cue.h - pad - px(ui, COLOR_BAR_POINTS),
                      cue.w - 2 * side, px(ui, COLOR_BAR_POINTS)};
}

SDL_Point key_point(const struct timeline_state *timeline, SDL_Rect bar, int64_t time_us)
{
    int reach = MIN(px(timeline->ui, KEY_POINTS), bar.w / 2);
    int x = view_x(&timeline->view, time_us);
    return (SDL_Point){MAX(bar.x + reach, MIN(x, bar.x + bar.w - reach)), box_centre(bar).y};
}

bool snap_to_object(const struct timeline_state *timeline, int64_t *time_us)
{
    return !(timeline->ui->modifiers & KMOD_ALT) &&
           view_snap_to_object(&timeline->view, timeline->session, px(timeline->ui, SNAP_POINTS),
                               time_us);
}

int64_t snapped_time(const struct timeline_state *timeline, int64_t time_us)
{
    struct time_view view = timeline->view;
    view.snap = timeline->ui->modifiers & KMOD_ALT ? SNAP_OFF : view.snap;
    return snap_to_object(timeline, &time_us)
               ? time_us
               : view_grid_time(&view, timeline->session->outline.show, time_us);
}
