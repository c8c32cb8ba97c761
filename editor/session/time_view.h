/* The visible time range of the timeline, and snapping. */
#ifndef CUELIGHT_EDITOR_SESSION_TIME_VIEW_H
#define CUELIGHT_EDITOR_SESSION_TIME_VIEW_H

#include "editor/session/name_set.h"
#include "editor/session/session.h"

struct time_view {
    int64_t from_us;
    double us_per_pixel;
    int x, width; /* in screen pixels */
    bool wants_bars;
    int snap;                         /* an index for `snap_name` */
    struct name_set hidden_mark_sets; /* their marks are not drawn, and nothing snaps to them */
};

/* These convert between show time and screen x. */
int view_x(const struct time_view *view, int64_t time_us);
int64_t view_time(const struct time_view *view, int x);
int64_t view_span_us(const struct time_view *view);

void view_pan(struct time_view *view, double pixels);

/* Zooms, keeping the time at `x` in place. A factor above 1 zooms in. */
void view_zoom(struct time_view *view, double factor, int x);

/* Zooms so that the whole duration is visible. */
void view_fit(struct time_view *view, int64_t duration_us);

/* Scrolls to `time_us` if it is out of view. */
void view_reveal(struct time_view *view, int64_t time_us);

/* Returns whether the ruler is in bars, which requires a tempo. */
bool view_is_in_bars(const struct time_view *view, const struct show *show);

enum { SNAP_OFF, SNAP_EDGES, SNAP_DEFAULT = 4, SNAP_COUNT = 6 };

const char *snap_name(int snap, bool in_bars);

/*
 * Snaps `*time_us` to a mark, the playhead or a cue's edge within `reach` pixels, and returns
 * whether there was one. Selected objects are ignored, because they are the ones that move.
 */
bool view_snap_to_object(const struct time_view *view, const struct session *session, int reach,
                         int64_t *time_us);

/* Returns the nearest grid time, or the nearest millisecond if there is no grid. */
int64_t view_grid_time(const struct time_view *view, const struct show *show, int64_t time_us);

/* Returns `time_us` moved by `steps` grid steps, or by frames if there is no grid. */
int64_t view_grid_step(const struct time_view *view, const struct show *show, int64_t time_us,
                       int steps);

#endif
