#include "editor/panels/view_actions.h"

#include "editor/panels/overlay.h"

#define ZOOM_STEP 1.5

void toggle_play(struct desk *desk)
{
    studio_toggle_play(&desk->studio);
}

static void reveal_playhead(struct desk *desk)
{
    view_reveal(&desk->view, desk->studio.playhead.time_us);
}

void go_to_start(struct desk *desk)
{
    playhead_seek(&desk->studio.playhead, 0);
    reveal_playhead(desk);
}

void go_to_end(struct desk *desk)
{
    playhead_seek(&desk->studio.playhead, studio_duration_us(&desk->studio));
    reveal_playhead(desk);
}

void step_back(struct desk *desk)
{
    playhead_step(&desk->studio.playhead, -1);
    reveal_playhead(desk);
}

void step_on(struct desk *desk)
{
    playhead_step(&desk->studio.playhead, 1);
    reveal_playhead(desk);
}

void toggle_loop(struct desk *desk)
{
    desk->studio.loops = !desk->studio.loops;
}

bool is_looping(const struct desk *desk)
{
    return desk->studio.loops;
}

/* About the playhead, or the edge beyond which it lies. */
static void zoom(struct desk *desk, double factor)
{
    struct time_view *view = &desk->view;
    int x = view_x(view, desk->studio.playhead.time_us);
    view_zoom(view, factor, MAX(view->x, MIN(x, view->x + view->width)));
}

void zoom_in(struct desk *desk)
{
    zoom(desk, ZOOM_STEP);
}

void zoom_out(struct desk *desk)
{
    zoom(desk, 1 / ZOOM_STEP);
}

void zoom_to_fit(struct desk *desk)
{
    desk->wants_fit = true;
}

void toggle_bars(struct desk *desk)
{
    if (desk->studio.outline.show->time_base.tempo.bpm > 0) {
        desk->view.wants_bars = !desk->view.wants_bars;
    } else {
        log_message(&desk->studio.log_sink,
                    "Bars need a tempo. Add one in the show's settings, or find the beats");
    }
}

bool is_in_bars(const struct desk *desk)
{
    return view_is_in_bars(&desk->view, desk->studio.outline.show);
}

void show_problems(struct desk *desk)
{
    overlay_open(desk, OVER_PROBLEMS);
}

void toggle_hardware(struct desk *desk)
{
    struct studio *studio = &desk->studio;
    struct error error = {"The show has errors. Mend them first."};
    if (is_sending(desk)) {
        mirror_stop(&studio->mirror, &studio->log_sink);
    } else if (!studio->product.playable.stream ||
               !mirror_start(&studio->mirror, studio->product.playable.stream, &error)) {
        overlay_alert(desk, "Nothing is being sent", &error);
    }
}

bool is_sending(const struct desk *desk)
{
    return desk->studio.mirror.player;
}

void show_help(struct desk *desk)
{
    overlay_open(desk, OVER_HELP);
}
