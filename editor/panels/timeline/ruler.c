/* The ruler and the waveform below it. They set the playhead and the loop region. */
#include <math.h>

#include "editor/actions/actions.h"
#include "editor/actions/cue_actions.h"
#include "editor/actions/overlay.h"
#include "editor/panels/timeline/parts.h"
#include "editor/ui/draw/waveform_view.h"

enum { SCALE_POINTS = 26, LABEL_PITCH_POINTS = 64, LINE_PITCH_POINTS = 12 };

/* Evenly numbered grid lines. Line n is at n * step. */
struct lines {
    enum { IN_MICROSECONDS, IN_BEATS, IN_BARS } unit;
    double step;
};

struct scale {
    struct lines fine, labelled;
};

static struct scale scale_of(const struct timeline_state *timeline)
{
    static const double seconds[][2] = {{0.01, 5}, {0.02, 5}, {0.1, 5}, {0.25, 4}, {0.5, 4},
                                        {1, 5},    {2, 5},    {10, 3},  {15, 4},   {60, 5},
                                        {300, 3},  {900, 4},  {3600, 4}};
    const struct show *show = timeline->session->outline.show;
    const struct time_view *view = &timeline->view;
    double line_us = px(timeline->ui, LINE_PITCH_POINTS) * view->us_per_pixel;
    double label_us = px(timeline->ui, LABEL_PITCH_POINTS) * view->us_per_pixel;
    if (!view_is_in_bars(view, show)) {
        size_t i = 0;
        while (i + 1 < COUNT_OF(seconds) && seconds[i][0] * seconds[i][1] * 1e6 < label_us) {
            i++;
        }
        double step_us = round(seconds[i][0] * 1e6);
        return (struct scale){{IN_MICROSECONDS, step_us},
                              {IN_MICROSECONDS, step_us * seconds[i][1]}};
    }
    const struct tempo *tempo = &show->time_base.tempo;
    double beat_us = 60e6 / tempo->bpm;
    double bars = exp2(fmax(0, ceil(log2(label_us / 2 / (tempo->beats_per_bar * beat_us)))));
    struct lines fine = beat_us >= line_us
                            ? (struct lines){IN_BEATS, beat_us >= 8 * line_us ? 0.25 : 1}
                            : (struct lines){IN_BARS, fmax(1, bars / 2)};
    return (struct scale){fine, {IN_BARS, bars}};
}

/* Returns the last line at or before the view's left edge, but none before the first beat. */
static int64_t first_line(const struct timeline_state *timeline, struct lines lines)
{
    const struct tempo *tempo = &timeline->session->outline.show->time_base.tempo;
    const int64_t from_us = timeline->view.from_us;
    double place = lines.unit == IN_BARS    ? tempo_bar_at(tempo, from_us)
                   : lines.unit == IN_BEATS ? tempo_beat_at(tempo, from_us)
                                            : (double)from_us;
    return (int64_t)fmax(0, floor(place / lines.step));
}

static int line_x(const struct timeline_state *timeline, struct lines lines, int64_t line)
{
    const struct tempo *tempo = &timeline->session->outline.show->time_base.tempo;
    double place = (double)line * lines.step;
    return view_x(&timeline->view, lines.unit == IN_BARS    ? tempo_bar_time_us(tempo, place)
                                   : lines.unit == IN_BEATS ? tempo_time_us(tempo, place)
                                                            : llround(place));
}

static void paint_grid_lines(struct timeline_state *timeline, SDL_Rect box, struct lines lines,
                             uint32_t color)
{
    const int64_t first = first_line(timeline, lines);
    int x;
    for (int64_t line = first;
         (x = line_x(timeline, lines, line)) < box.x + box.w && line < first + box.w; line++) {
        paint_box(timeline->ui->painter, (SDL_Rect){x, box.y, 1, box.h}, color);
    }
}

void ruler_paint_grid(struct timeline_state *timeline, SDL_Rect box)
{
    struct scale scale = scale_of(timeline);
    paint_grid_lines(timeline, box, scale.fine, COLOR_GRID);
    paint_grid_lines(timeline, box, scale.labelled, COLOR_CONTROL);
}

static struct short_string label_of(struct lines lines, int64_t line)
{
    double place = (double)line * lines.step;
    if (lines.unit == IN_BARS) {
        return format_text("%.0f", place + 1);
    }
    double seconds = fmod(round(place / 1000), 60000) / 1000;
    return format_text("%.0f:%s%s", floor(place / 60e6), seconds < 10 ? "0" : "",
                       format_decimal(seconds).text);
}

/* The label of a short bar, or of the first in a new metre, gives its length if there is room. */
static void paint_bar_length(struct timeline_state *timeline, SDL_Rect room, double bar)
{
    const struct tempo *tempo = &timeline->session->outline.show->time_base.tempo;
    const double downbeat = tempo_beat_of_bar(tempo, bar);
    const double beats = tempo_beat_of_bar(tempo, bar + 1) - downbeat;
    if (beats == tempo_beats_per_bar(tempo, downbeat - 1) &&
        beats == tempo_beats_per_bar(tempo, downbeat)) {
        return;
    }
    const struct short_string text = format_text("%.0f beat%s", beats, plural((uint64_t)beats));
    const struct label label = {text.text, FONT_SMALL, COLOR_TEXT_FAINT};
    if (label_width(timeline->ui->fonts, label) <= room.w) {
        paint_label(timeline->ui->fonts, label, room, ALIGN_LEFT);
    }
}

static void paint_scale(struct timeline_state *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    const struct lines lines = scale_of(timeline).labelled;
    const int64_t first = first_line(timeline, lines);
    paint_grid_lines(timeline, (SDL_Rect){box.x, box.y + box.h / 3, box.w, box.h - box.h / 3},
                     lines, COLOR_CONTROL);
    int x;
    for (int64_t line = first;
         (x = line_x(timeline, lines, line)) < box.x + box.w && line < first + box.w; line++) {
        const struct short_string text = label_of(lines, line);
        const struct label label = {text.text, FONT_SMALL, COLOR_TEXT_DIM};
        SDL_Rect room = {x + px(ui, 5), box.y, line_x(timeline, lines, line + 1) - x - px(ui, 5),
                         box.h};
        if (label_width(ui->fonts, label) > room.w) {
            continue; /* a very short bar */
        }
        paint_label(ui->fonts, label, room, ALIGN_LEFT);
        cut_left(&room, label_width(ui->fonts, label) + px(ui, 6));
        if (lines.unit == IN_BARS && lines.step == 1) {
            paint_bar_length(timeline, room, (double)line);
        }
    }
}

static void run_scale(struct timeline_state *timeline, SDL_Rect box)
{
    struct session *session = timeline->session;
    struct ui_response response =
        ui_interact(timeline->ui, ui_id_of(&timeline->view, "scale"), box);
    int64_t time_us = view_time(&timeline->view, timeline->ui->pointer.x);
    time_us = response.dragging  ? time_us
              : response.pressed ? snapped_time(timeline, time_us)
                                 : session->playhead.time_us;
    if (time_us != session->playhead.time_us) {
        playhead_seek(&session->playhead, time_us);
    }
    if (response.double_clicked) {
        add_mark_at(timeline, time_us, view_is_in_bars(&timeline->view, session->outline.show));
    }
}

/* A drag sets the loop region. A click clears it, and moves the playhead. */
static void run_wave(struct timeline_state *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    struct session *session = timeline->session;
    struct ui_response response = ui_interact(ui, ui_id_of(&timeline->view, "wave"), box);
    int64_t time_us =
        response.held ? snapped_time(timeline, view_time(&timeline->view, ui->pointer.x)) : 0;
    timeline->ruler_pressed_us = response.pressed ? time_us : timeline->ruler_pressed_us;
    if (response.dragging) {
        session->region = (struct span){MIN(time_us, timeline->ruler_pressed_us),
                                        MAX(time_us, timeline->ruler_pressed_us)};
        session->loops = true;
        session->loops_selection = false;
    }
    if (response.clicked && session->region.end_us > session->region.start_us) {
        session->region = (struct span){0, 0};
        session->loops = session->loops_selection = false;
    }
    if (response.clicked || response.dropped) {
        playhead_seek(&session->playhead, MIN(time_us, timeline->ruler_pressed_us));
    }
    int left = view_x(&timeline->view, session->region.start_us);
    paint_translucent_box(
        ui->painter,
        (SDL_Rect){left, box.y, view_x(&timeline->view, session->region.end_us) - left, box.h},
        COLOR_ACCENT, session->loops ? 0.2 : 0.08);
}

/* The menu applies to the playhead, so that stops on the nearest beat first. */
static void open_music_menu(struct editor_ui *editor)
{
    const struct tempo *tempo = &editor->session.outline.show->time_base.tempo;
    int64_t time_us = view_time(&editor->timeline.view, editor->ui.pointer.x);
    if (tempo->bpm > 0) {
        time_us = tempo_time_us(tempo, fmax(0, round(tempo_beat_at(tempo, time_us))));
    }
    if (editor->session.playhead.playing) {
        session_toggle_play(&editor->session);
    }
    playhead_seek(&editor->session.playhead, time_us);
    actions_open_menu(editor, MENU_MUSIC, at_pointer(&editor->ui));
}

void ruler_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    SDL_Rect before = ui_clip(ui, box);
    if (ui->events.right_clicked && ui_points_at(ui, box)) {
        ui->events.right_clicked = false;
        open_music_menu(editor);
    }
    SDL_Rect scale = cut_top(&box, px(ui, SCALE_POINTS));
    ruler_paint_grid(&editor->timeline, box);
    waveform_paint(ui->painter, editor->session.audio.waveform,
                   box_centred(box, box.w, box.h - px(ui, 6)), editor->timeline.view.from_us,
                   view_span_us(&editor->timeline.view));
    paint_scale(&editor->timeline, scale);
    run_scale(&editor->timeline, scale);
    beat_handles_run(editor, box);
    run_wave(&editor->timeline, box);
    ui_unclip(ui, before);
}
