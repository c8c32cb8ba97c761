/* The timeline as a whole: its layout, scrolling and zooming, the bus load and the playhead. */
#include <math.h>

#include "base/path.h"
#include "editor/actions/media_actions.h"
#include "editor/panels/panels.h"
#include "editor/panels/timeline/parts.h"
#include "editor/ui/draw/load_view.h"

enum { WHEEL_POINTS = 80, BAR_POINTS = 10 };

static void take_wheel(struct timeline *timeline, SDL_Rect box, SDL_Rect lanes)
{
    struct ui *ui = timeline->ui;
    SDL_FPoint *wheel = &ui->events.wheel;
    if (!ui_points_at(ui, box)) {
        return;
    }
    bool goes_across = ui->modifiers & KMOD_SHIFT || ui->pointer.y < lanes.y ||
                       timeline->lane_scroll.length <= lanes.h;
    if (ui->modifiers & KMOD_CTRL) {
        view_zoom(&timeline->view, pow(1.25, wheel->y), MAX(ui->pointer.x, timeline->view.x));
        wheel->y = 0;
    } else if (goes_across) {
        wheel->x -= wheel->y;
        wheel->y = 0;
    }
    view_pan(&timeline->view, (double)wheel->x * px(ui, WHEEL_POINTS));
}

static void run_scrollbar(struct timeline *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    struct time_view *view = &timeline->view;
    struct touch touch = ui_touch(ui, ui_id_of(view, "bar"), box);
    double span_us = (double)view_span_us(view);
    double whole_us = fmax((double)session_duration_us(timeline->session) * 1.03,
                           touch.held ? span_us : (double)view->from_us + span_us);
    if (touch.held) {
        view->from_us =
            llround(fmax(0, fmin((double)(ui->pointer.x - box.x) / box.w * whole_us - span_us / 2,
                                 whole_us - span_us)));
    }
    if (span_us < 0.99 * whole_us) {
        SDL_Rect thumb = {box.x + (int)((double)view->from_us / whole_us * box.w),
                          box.y + px(ui, 3), MAX(px(ui, 16), (int)(span_us / whole_us * box.w)),
                          2 * px(ui, 2)};
        paint_rounded_box(ui->painter, thumb, px(ui, 2),
                          touch.hovered ? COLOR_TEXT_DIM : COLOR_CHOSEN);
    }
}

static SDL_Rect text_of_head(const struct ui *ui, SDL_Rect head)
{
    return box_within(head, head.w - 2 * px(ui, MARGIN_POINTS), px(ui, 38));
}

static void run_audio_head(struct editor_ui *editor, SDL_Rect head)
{
    struct ui *ui = &editor->ui;
    const struct show *show = editor->session.outline.show;
    const struct tempo *tempo = &show->time_base.tempo;
    SDL_Rect text = text_of_head(ui, head);
    if (!show->audio.path) {
        if (ui_button(ui, &editor->timeline.view, box_within(text, text.w, px(ui, 26)),
                      BUTTON_PLAIN, "Choose audio…", "Or drop an audio file on the window")) {
            choose_audio(editor);
        }
        return;
    }
    ui_label(ui, cut_top(&text, text.h / 2), FONT_BOLD, COLOR_TEXT, path_name(show->audio.path));
    if (ui_button(ui, &editor->timeline.view, cut_right(&text, px(ui, 76)), BUTTON_QUIET,
                  "Find beats", "Makes this audio's beats the show's tempo")) {
        find_beats(editor);
    }
    ui_label(ui, text, FONT_SMALL, COLOR_TEXT_DIM,
             tempo->bpm > 0
                 ? format_text("%s%.4g bpm", tempo->beats ? "about " : "", tempo->bpm).text
                 : "no tempo");
}

static void paint_load(struct timeline *timeline, SDL_Rect head, SDL_Rect lane)
{
    struct ui *ui = timeline->ui;
    const struct compile_result *result = &timeline->session->result;
    const struct report *report = &result->playable.report;
    struct short_string peaks = {0};
    for (size_t i = 0; i < report->buses.count; i++) {
        format_append(&peaks, "%s%s %.0f %%", i > 0 ? " · " : "",
                      result->playable.show->rig.buses.items[i].name,
                      ceil(report->buses.items[i].peak_load * 100));
    }
    SDL_Rect text = text_of_head(ui, head);
    ui_label(ui, cut_top(&text, text.h / 2), FONT_BOLD, COLOR_TEXT, "Bus load");
    text.w += px(ui, 12);
    ui_label(ui, text, FONT_SMALL, COLOR_TEXT_DIM, peaks.text);
    ui_tip(ui, head,
           format_text("The share of a frame's time that its bytes take. At most: %s", peaks.text)
               .text);
    cut_top(&lane, px(ui, 7));
    paint_box(ui->painter, cut_top(&lane, 1), COLOR_ERROR_PANEL);
    if (result->loads) {
        loads_paint(ui->painter, result->loads, result->playable.show, lane, timeline->view.from_us,
                    view_span_us(&timeline->view));
    }
    cut_right(&lane, px(ui, 8));
    paint_label(ui->fonts, (struct label){"100 %", FONT_SMALL, COLOR_TEXT_FAINT},
                cut_top(&lane, px(ui, 16)), ALIGN_RIGHT);
}

static void paint_playhead(struct timeline *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    int x = view_x(&timeline->view, timeline->session->playhead.time_us);
    int end = view_x(&timeline->view, session_duration_us(timeline->session));
    if (end > box.x && end < box.x + box.w) {
        paint_box(ui->painter, (SDL_Rect){end, box.y, 1, box.h}, COLOR_CHOSEN);
    }
    if (x >= box.x && x < box.x + box.w) {
        paint_box(ui->painter, (SDL_Rect){x - px(ui, 1), box.y, px(ui, 2), box.h}, COLOR_ACCENT);
        paint_sprite(ui->painter, SPRITE_ARROW_DOWN, (SDL_Point){x, box.y + px(ui, 3)},
                     2 * px(ui, 7), COLOR_ACCENT, 1);
    }
}

/* Brings a cue or a track that was selected from elsewhere into view. */
static void reveal_selection(struct editor_ui *editor, SDL_Rect lanes)
{
    const struct show *show = editor->session.outline.show;
    const struct node *node = editor->revealing ? node_within(editor->revealing, "track") : NULL;
    for (size_t i = 0; node && i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        if (track->node != node) {
            continue;
        }
        int top = lane_top(&editor->timeline, i);
        editor->timeline.track = node;
        if (!editor->ui.held) {
            scroll_reveal(&editor->timeline.lane_scroll,
                          (SDL_Rect){0, lanes.y + top - editor->timeline.lane_scroll.offset, 1,
                                     lane_top(&editor->timeline, i + 1) - top},
                          lanes);
        }
        for (size_t j = 0; j < track->written.count; j++) {
            const struct cue *cue = &track->written.items[j];
            if (cue->node == editor->revealing &&
                (cue_end_us(cue) < editor->timeline.view.from_us ||
                 cue->start_us > editor->timeline.view.from_us)) {
                view_reveal(&editor->timeline.view, cue->start_us);
            }
        }
    }
}

static void place_view(struct editor_ui *editor, SDL_Rect lanes)
{
    const struct session *session = &editor->session;
    editor->timeline.view.x = lanes.x;
    editor->timeline.view.width = MAX(1, lanes.w);
    if (editor->timeline.wants_fit) {
        view_fit(&editor->timeline.view, session_duration_us(session));
        editor->timeline.wants_fit =
            session->is_compiling && session->outline.show->audio.path; /* for its length */
    }
    if (session->playhead.playing && !editor->ui.held) {
        view_reveal(&editor->timeline.view, session->playhead.time_us);
    }
    editor->timeline.lane_scroll.length =
        lane_top(&editor->timeline, session->outline.show->tracks.count) +
        px(&editor->ui, CUE_ROW_POINTS);
    reveal_selection(editor, lanes);
}

void timeline_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    bool is_cramped = box.h < px(ui, 400);
    paint_box(ui->painter, cut_top(&box, 1), COLOR_RULE);
    paint_box(ui->painter, box, COLOR_PANEL);
    SDL_Rect tracks = box;
    SDL_Rect ruler = cut_top(&tracks, px(ui, is_cramped ? 62 : 90));
    SDL_Rect load = cut_bottom(&tracks, px(ui, is_cramped ? 46 : 64));
    SDL_Rect lanes = tracks;
    int side = px(ui, SIDE_POINTS);
    SDL_Rect heads = cut_left(&lanes, side);
    place_view(editor, lanes);
    take_wheel(&editor->timeline, box, lanes);
    ui_scroll(ui, &editor->timeline.lane_scroll, tracks);

    paint_box(ui->painter, cut_bottom(&ruler, 1), COLOR_RULE);
    paint_box(ui->painter, cut_top(&load, 1), COLOR_RULE);
    run_audio_head(editor, cut_left(&ruler, side));
    ruler_run(editor, ruler);
    track_heads_run(editor, heads);
    SDL_Rect before = ui_clip(ui, lanes);
    lanes_take_input(editor, lanes);
    session_refresh(&editor->session);
    ruler_paint_grid(&editor->timeline, lanes);
    lanes_paint(editor, lanes);
    ui_unclip(ui, before);
    ui_scroll_paint(ui, &editor->timeline.lane_scroll, tracks);

    SDL_Rect load_head = cut_left(&load, side);
    run_scrollbar(&editor->timeline, cut_bottom(&load, px(ui, BAR_POINTS)));
    paint_load(&editor->timeline, load_head, load);
    paint_box(ui->painter, (SDL_Rect){lanes.x - 1, box.y, 1, box.h}, COLOR_RULE);
    paint_playhead(&editor->timeline,
                   (SDL_Rect){lanes.x, box.y, lanes.w, box.h - px(ui, BAR_POINTS)});
}
