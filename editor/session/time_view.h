/* Which part of a show the timeline has in view, and what a dragged time snaps to. */
#ifndef CUELIGHT_EDITOR_SESSION_TIME_VIEW_H
#define CUELIGHT_EDITOR_SESSION_TIME_VIEW_H

#include "editor/session/session.h"

struct time_view {
    int64_t from_us;
    double us_per_pixel;
    int x, width; /* on the screen */
    bool wants_bars;
    int snap; /* an index for `snap_name` */
};

int view_x(const struct time_view *view, int64_t time_us);
int64_t view_time(const struct time_view *view, int x);
int64_t view_span_us(const struct time_view *view);

void view_pan(struct time_view *view, double pixels);

/* The time under `x` stays there. A factor above 1 comes closer. */
void view_zoom(struct time_view *view, double factor, int x);
void view_fit(struct time_view *view, int64_t duration_us);

/* Turns the page, if a time is out of view. */
void view_reveal(struct time_view *view, int64_t time_us);

bool view_is_in_bars(const struct time_view *view, const struct show *show);

enum { SNAP_OFF, SNAP_EDGES, SNAP_USUAL = 4, SNAP_COUNT = 6 };

const char *snap_name(int snap, bool in_bars);

/*
 * A mark, the playhead or a cue's edge within `reach` pixels, if there is one. What is selected
 * does not count, since that is what moves.
 */
bool view_magnet(const struct time_view *view, const struct session *session, int reach,
                 int64_t *time_us);

/* The nearest line of the grid; with snapping off, the nearest millisecond. */
int64_t view_grid_time(const struct time_view *view, const struct show *show, int64_t time_us);

/* One step of that grid on or back; a frame, where there is none. */
int64_t view_grid_step(const struct time_view *view, const struct show *show, int64_t time_us,
                       int steps);

#endif
