/* The handles along the top of the waveform, by which a beat is dragged. */
#include <math.h>

#include "editor/actions/actions.h"
#include "editor/actions/tempo_actions.h"
#include "editor/panels/timeline/parts.h"

enum { HANDLE_POINTS = 11, MIN_PITCH_POINTS = 12 };

static const struct tempo *tempo_of(const struct timeline_state *timeline)
{
    return &timeline->session->outline.show->time_base.tempo;
}

static int beat_near(const struct timeline_state *timeline, int x)
{
    double beat = tempo_beat_at(tempo_of(timeline), view_time(&timeline->view, x));
    return (int)fmax(0, fmin(round(beat), MAX_BEAT));
}

static int beat_x(const struct timeline_state *timeline, int beat)
{
    const struct tempo *tempo = tempo_of(timeline);
    return view_x(&timeline->view, timeline->is_dragging_beat
                                       ? beat_time_after_drag(tempo, &timeline->beat_drag, beat)
                                       : tempo_time_us(tempo, beat));
}

static void follow_pointer(struct timeline_state *timeline)
{
    const struct ui *ui = timeline->ui;
    struct beat_drag *drag = &timeline->beat_drag;
    const double moved_ms = (ui->pointer.x - ui->pressed_at.x) * timeline->view.us_per_pixel / 1000;
    drag->kind = ui->modifiers & KMOD_SHIFT  ? DRAG_ALL_BEATS
                 : ui->modifiers & KMOD_CTRL ? DRAG_TEMPO
                                             : DRAG_ONE_BEAT;
    drag->to_us = tempo_time_us(tempo_of(timeline), drag->beat) + 1000 * llround(moved_ms);
}

/* All the handles are one widget. Returns the beat that is pointed at or held, or -1. */
static int handle_input(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    const ui_id id = ui_id_of(&timeline->view, "beat");
    const int beat = ui->held == id ? timeline->beat_drag.beat : beat_near(timeline, ui->pointer.x);
    const int64_t time_us = tempo_time_us(tempo_of(timeline), beat);
    const int size = px(ui, HANDLE_POINTS);
    const SDL_Rect handle = {view_x(&timeline->view, time_us) - size / 2, box.y, size, size};
    const struct ui_response response = ui_interact(ui, id, handle);
    timeline->beat_drag.beat = beat;
    timeline->is_dragging_beat = response.dragging && !response.dropped;
    follow_pointer(timeline);
    if (response.dropped && timeline->beat_drag.to_us != time_us) {
        drop_beat(editor, &timeline->beat_drag);
    }
    if (response.clicked) {
        playhead_seek(&editor->session.playhead, time_us);
    }
    if (!response.hovered && !response.held) {
        return -1;
    }
    ui->cursor = SDL_SYSTEM_CURSOR_SIZEWE;
    ui_tooltip(
        ui, handle,
        "Drag to move this beat. With Shift, all beats move. With Ctrl, the tempo stretches");
    return beat;
}

static void paint_handle(struct timeline_state *timeline, SDL_Rect box, int beat, bool is_active)
{
    struct ui *ui = timeline->ui;
    const struct tempo *tempo = tempo_of(timeline);
    const int x = beat_x(timeline, beat);
    const bool is_downbeat = fmod(tempo_bar_of_beat(tempo, beat), 1) == 0;
    if (is_active || x != view_x(&timeline->view, tempo_time_us(tempo, beat))) {
        paint_translucent_box(ui->painter, (SDL_Rect){x, box.y, 1, box.h}, COLOR_TEXT,
                              is_active ? 1 : 0.4);
    }
    paint_sprite(ui->painter, SPRITE_DISC, (SDL_Point){x, box.y + px(ui, HANDLE_POINTS) / 2},
                 2 * px(ui, is_active     ? 4
                            : is_downbeat ? 3
                                          : 2),
                 is_active     ? COLOR_TEXT
                 : is_downbeat ? COLOR_TEXT_DIM
                               : COLOR_TEXT_FAINT,
                 1);
}

void beat_handles_run(struct editor_ui *editor, SDL_Rect box)
{
    struct timeline_state *timeline = &editor->timeline;
    const struct time_view *view = &timeline->view;
    if (!view_is_in_bars(view, editor->session.outline.show) ||
        !action_is_available(editor, shift_beats_later) ||
        60e6 / tempo_of(timeline)->bpm < px(&editor->ui, MIN_PITCH_POINTS) * view->us_per_pixel) {
        return;
    }
    const int active = handle_input(editor, box);

    /* A drag may bring beats into view from either side. */
    const int first = beat_near(timeline, box.x - box.w);
    const int last = MIN(beat_near(timeline, box.x + 2 * box.w), first + box.w);
    for (int beat = first; beat <= last; beat++) {
        paint_handle(timeline, box, beat, beat == active);
    }
}
