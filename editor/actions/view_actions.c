#include "editor/actions/view_actions.h"

#include "editor/actions/overlay.h"

#define ZOOM_STEP 1.5

void toggle_play(struct editor_ui *editor)
{
    session_toggle_play(&editor->session);
}

static void reveal_playhead(struct timeline_state *timeline)
{
    view_reveal(&timeline->view, timeline->session->playhead.time_us);
}

void go_to_start(struct editor_ui *editor)
{
    playhead_seek(&editor->session.playhead, 0);
    reveal_playhead(&editor->timeline);
}

void go_to_end(struct editor_ui *editor)
{
    playhead_seek(&editor->session.playhead, session_duration_us(&editor->session));
    reveal_playhead(&editor->timeline);
}

void step_back(struct editor_ui *editor)
{
    playhead_step(&editor->session.playhead, -1);
    reveal_playhead(&editor->timeline);
}

void step_forward(struct editor_ui *editor)
{
    playhead_step(&editor->session.playhead, 1);
    reveal_playhead(&editor->timeline);
}

void toggle_loop(struct editor_ui *editor)
{
    editor->session.loops = !editor->session.loops;
    editor->session.loops_selection = false;
}

void toggle_selection_loop(struct editor_ui *editor)
{
    session_loop_selection(&editor->session, !editor->session.loops_selection);
}

bool is_looping_selection(const struct editor_ui *editor)
{
    return editor->session.loops_selection;
}

void toggle_compact_lanes(struct editor_ui *editor)
{
    editor->timeline.has_compact_lanes = !editor->timeline.has_compact_lanes;
}

bool has_compact_lanes(const struct editor_ui *editor)
{
    return editor->timeline.has_compact_lanes;
}

bool is_looping(const struct editor_ui *editor)
{
    return editor->session.loops;
}

/* Zooms around the playhead, or around the nearest edge if the playhead is out of view. */
static void zoom(struct timeline_state *timeline, double factor)
{
    struct time_view *view = &timeline->view;
    int x = view_x(view, timeline->session->playhead.time_us);
    view_zoom(view, factor, MAX(view->x, MIN(x, view->x + view->width)));
}

void zoom_in(struct editor_ui *editor)
{
    zoom(&editor->timeline, ZOOM_STEP);
}

void zoom_out(struct editor_ui *editor)
{
    zoom(&editor->timeline, 1 / ZOOM_STEP);
}

void zoom_to_fit(struct editor_ui *editor)
{
    editor->timeline.wants_fit = true;
}

void toggle_bars(struct editor_ui *editor)
{
    if (editor->session.outline.show->time_base.tempo.bpm > 0) {
        editor->timeline.view.wants_bars = !editor->timeline.view.wants_bars;
    } else {
        log_message(&editor->session.log_sink,
                    "Bars need a tempo. Add one in the show's settings, or find the beats");
    }
}

bool is_in_bars(const struct editor_ui *editor)
{
    return view_is_in_bars(&editor->timeline.view, editor->session.outline.show);
}

void show_problems(struct editor_ui *editor)
{
    overlay_open(&editor->overlay, &editor->ui, OVERLAY_PROBLEMS);
}

void show_audition(struct editor_ui *editor)
{
    audition_list_shows(&editor->session.audition, editor->session.origin.path);
    overlay_open(&editor->overlay, &editor->ui, OVERLAY_AUDITION);
}

void toggle_hardware(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    const struct playable *playable = &session->stage.playable;
    struct error error = {"The show has errors. Fix them first."};
    struct problems faults = {0}; /* the problem list has them too */
    if (is_sending(editor)) {
        session_stop_live_output(session);
    } else if (!playable->show || !playable_check_hardware(playable, &faults) ||
               !output_session_open_lights(&session->output, playable, &error)) {
        overlay_alert(&editor->overlay, &editor->ui, "Cannot send to hardware", error.message);
    }
    problems_free(&faults);
}

bool is_sending(const struct editor_ui *editor)
{
    return editor->session.output.player;
}

void show_help(struct editor_ui *editor)
{
    overlay_open(&editor->overlay, &editor->ui, OVERLAY_HELP);
}
