#include "editor/session/time_view.h"

#include <math.h>

#define MIN_US_PER_PIXEL 200.0
#define MAX_OFFSET_PIXELS 1e7

/* A step of 0 means no grid, and -1 beats means one bar. */
static const struct {
    const char *in_bars, *in_seconds;
    double beats;
    int64_t us;
} snaps[SNAP_COUNT] = {
    {"off", "off", 0, 0},
    {"edges", "edges", 0, 0},
    {"bar", "1 s", -1, 1000000},
    {"beat", "0.5 s", 1, 500000},
    {"½ beat", "0.1 s", 0.5, 100000},
    {"¼ beat", "0.02 s", 0.25, 20000},
};

int view_x(const struct time_view *view, int64_t time_us)
{
    double pixels = (double)(time_us - view->from_us) / view->us_per_pixel;
    return view->x + (int)floor(MAX(-MAX_OFFSET_PIXELS, MIN(pixels, MAX_OFFSET_PIXELS)) + 0.5);
}

int64_t view_time(const struct time_view *view, int x)
{
    int64_t time_us = view->from_us + llround((x - view->x) * view->us_per_pixel);
    return MAX(0, MIN(time_us, MAX_TIME_US));
}

int64_t view_span_us(const struct time_view *view)
{
    return llround(view->width * view->us_per_pixel);
}

void view_pan(struct time_view *view, double pixels)
{
    int64_t from_us = view->from_us + llround(pixels * view->us_per_pixel);
    view->from_us = MAX(0, MIN(from_us, MAX_TIME_US));
}

void view_zoom(struct time_view *view, double factor, int x)
{
    view->from_us = view_time(view, x);
    view->us_per_pixel =
        fmax(MIN_US_PER_PIXEL, fmin(view->us_per_pixel / factor, (double)MAX_TIME_US / 500));
    view_pan(view, view->x - x);
}

void view_fit(struct time_view *view, int64_t duration_us)
{
    view->from_us = 0;
    view->us_per_pixel = fmax(MIN_US_PER_PIXEL, (duration_us > 0 ? (double)duration_us : 32e6) *
                                                    1.03 / MAX(1, view->width));
}

void view_reveal(struct time_view *view, int64_t time_us)
{
    if (time_us < view->from_us || time_us > view->from_us + view_span_us(view)) {
        view->from_us = MAX(0, time_us - view_span_us(view) / 20);
    }
}

bool view_is_in_bars(const struct time_view *view, const struct show *show)
{
    return view->wants_bars && show->time_base.tempo.bpm > 0;
}

const char *snap_name(int snap, bool in_bars)
{
    return in_bars ? snaps[snap].in_bars : snaps[snap].in_seconds;
}

struct snap_search {
    int64_t wanted_us, best_us, distance_us;
};

static void consider_target(struct snap_search *snap_search, int64_t time_us)
{
    if (llabs(time_us - snap_search->wanted_us) <= snap_search->distance_us) {
        snap_search->best_us = time_us;
        snap_search->distance_us = llabs(time_us - snap_search->wanted_us);
    }
}

bool view_snap_to_object(const struct time_view *view, const struct session *session, int reach,
                         int64_t *time_us)
{
    const struct show *show = session->outline.show;
    struct snap_search snap_search = {*time_us, -1, llround(reach * view->us_per_pixel)};
    if (view->snap == SNAP_OFF) {
        return false;
    }
    if (view->snap == SNAP_EDGES && !session->playhead.playing) {
        consider_target(&snap_search, session->playhead.time_us);
    }
    for (size_t i = 0; i < show->tracks.count; i++) {
        for (size_t j = 0;
             !session->outline.lanes[i].is_hidden && j < show->tracks.items[i].written.count; j++) {
            const struct cue *cue = &show->tracks.items[i].written.items[j];
            int64_t distance_us =
                MIN(llabs(cue->start_us - *time_us), llabs(cue_end_us(cue) - *time_us));
            if (distance_us <= snap_search.distance_us &&
                !selection_has(&session->selection, cue->node)) {
                consider_target(&snap_search, cue->start_us);
                consider_target(&snap_search, cue_end_us(cue));
            }
        }
    }
    for (size_t i = 0; i < show->marks.count; i++) {
        if (!selection_has(&session->selection, show->marks.items[i].node) &&
            !name_set_has(&view->hidden_mark_sets, show->marks.items[i].set)) {
            consider_target(&snap_search, show->marks.items[i].time_us);
        }
    }
    *time_us = snap_search.best_us >= 0 ? snap_search.best_us : *time_us;
    return snap_search.best_us >= 0;
}

static bool snaps_to_bars(const struct time_view *view, const struct show *show)
{
    return snaps[view->snap].beats < 0 && view_is_in_bars(view, show);
}

int64_t view_grid_time(const struct time_view *view, const struct show *show, int64_t time_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    const double beats = snaps[view->snap].beats;
    if (beats != 0 && view_is_in_bars(view, show)) {
        time_us = snaps_to_bars(view, show)
                      ? tempo_bar_time_us(tempo, round(tempo_bar_at(tempo, time_us)))
                      : tempo_time_us(tempo, round(tempo_beat_at(tempo, time_us) / beats) * beats);
        return MAX(0, time_us);
    }
    int64_t step_us = MAX(1000, snaps[view->snap].us);
    return (MAX(0, time_us) + step_us / 2) / step_us * step_us;
}

int64_t view_grid_step(const struct time_view *view, const struct show *show, int64_t time_us,
                       int steps)
{
    const struct tempo *tempo = &show->time_base.tempo;
    const double beats = snaps[view->snap].beats;
    struct length step = {beats != 0 ? snaps[view->snap].us : frame_time_us(show->rate, 1),
                          beats > 0 && view_is_in_bars(view, show), beats};
    time_us =
        snaps_to_bars(view, show)
            ? tempo_time_us(tempo, beat_after_bars(tempo, tempo_beat_at(tempo, time_us), steps))
            : tempo_after(tempo, time_us, step, steps);
    return MAX(0, time_us);
}
