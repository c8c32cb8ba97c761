/* The timeline panel: layout, scrolling, zooming, the bus load and the playhead. */
#include <math.h>

#include "base/path.h"
#include "editor/actions/cue_actions.h"
#include "editor/actions/media_actions.h"
#include "editor/panels/panels.h"
#include "editor/panels/timeline/parts.h"
#include "editor/ui/draw/load_view.h"

enum { WHEEL_POINTS = 80, BAR_POINTS = 10, MARK_ROW_POINTS = 28 };

static void handle_wheel(struct timeline_state *timeline, SDL_Rect box, SDL_Rect lanes)
{
    struct ui *ui = timeline->ui;
    SDL_FPoint *wheel = &ui->events.wheel;
    if (!ui_points_at(ui, box)) {
        return;
    }
    bool scrolls_sideways = ui->modifiers & KMOD_SHIFT || ui->pointer.y < lanes.y ||
                            timeline->lane_scroll.length <= lanes.h;
    if (ui->modifiers & KMOD_CTRL) {
        view_zoom(&timeline->view, pow(1.25, wheel->y), MAX(ui->pointer.x, timeline->view.x));
        wheel->y = 0;
    } else if (scrolls_sideways) {
        wheel->x -= wheel->y;
        wheel->y = 0;
    }
    view_pan(&timeline->view, (double)wheel->x * px(ui, WHEEL_POINTS));
}

static void run_scrollbar(struct timeline_state *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    struct time_view *view = &timeline->view;
    struct ui_response response = ui_interact(ui, ui_id_of(view, "bar"), box);
    double span_us = (double)view_span_us(view);
    double whole_us = fmax((double)session_duration_us(timeline->session) * 1.03,
                           response.held ? span_us : (double)view->from_us + span_us);
    if (response.held) {
        view->from_us =
            llround(fmax(0, fmin((double)(ui->pointer.x - box.x) / box.w * whole_us - span_us / 2,
                                 whole_us - span_us)));
    }
    if (span_us < 0.99 * whole_us) {
        SDL_Rect thumb = {box.x + (int)((double)view->from_us / whole_us * box.w),
                          box.y + px(ui, 3), MAX(px(ui, 16), (int)(span_us / whole_us * box.w)),
                          2 * px(ui, 2)};
        paint_rounded_box(ui->painter, thumb, px(ui, 2),
                          response.hovered ? COLOR_TEXT_DIM : COLOR_SELECTED);
    }
}

static SDL_Rect header_text_box(const struct ui *ui, SDL_Rect header)
{
    return box_centred(header, header.w - 2 * px(ui, MARGIN_POINTS), px(ui, 38));
}

static void run_draft_button(struct editor_ui *editor, SDL_Rect box)
{
    const bool has_draft = draft_is_in(editor->session.document.root);
    if (ui_button(&editor->ui, &editor->session.music_job, box, BUTTON_QUIET,
                  has_draft ? "New take" : "Draft",
                  has_draft ? "Replaces the draft with one in other colours and effects"
                            : "Writes a first draft from the music, beneath your own tracks")) {
        draft_show(editor);
    }
}

static void run_music_job(struct editor_ui *editor, SDL_Rect box)
{
    static const char *const texts[] = {[GOAL_BEATS] = "Finding the beats…",
                                        [GOAL_MARKS] = "Finding sections…",
                                        [GOAL_DRAFT] = "Drafting…"};
    struct ui *ui = &editor->ui;
    struct music_job *job = &editor->session.music_job;
    if (ui_button(ui, job, cut_right(&box, px(ui, 60)), BUTTON_QUIET, "Cancel",
                  "Stops, and leaves the show unchanged")) {
        cancel_music_job(editor);
    }
    ui_label(ui, box, FONT_SMALL, COLOR_ACCENT, texts[job->goal]);
}

static void run_audio_header(struct editor_ui *editor, SDL_Rect header)
{
    struct ui *ui = &editor->ui;
    const struct show *show = editor->session.outline.show;
    const struct tempo *tempo = &show->time_base.tempo;
    SDL_Rect text = header_text_box(ui, header);
    if (!show->audio.path) {
        if (ui_button(ui, &editor->timeline.view, box_centred(text, text.w, px(ui, 26)),
                      BUTTON_PLAIN, "Choose audio…", "Or drop an audio file on the window")) {
            choose_audio(editor);
        }
        return;
    }
    SDL_Rect name = cut_top(&text, text.h / 2);
    const bool is_busy = editor->session.music_job.task.is_started;
    if (!is_busy) {
        run_draft_button(editor, cut_right(&name, px(ui, 76)));
    }
    ui_label(ui, name, FONT_BOLD, COLOR_TEXT, path_name(show->audio.path));
    if (is_busy) {
        run_music_job(editor, text);
        return;
    }
    if (ui_button(ui, &editor->timeline.view, cut_right(&text, px(ui, 76)), BUTTON_QUIET,
                  "Find beats",
                  "Detects the beats in this audio, and sets the show's tempo from them")) {
        find_beats(editor);
    }
    ui_label(ui, text, FONT_SMALL, COLOR_TEXT_DIM,
             tempo->bpm > 0
                 ? format_text("%s%.4g bpm", tempo->beats ? "about " : "", tempo->bpm).text
                 : "no tempo");
}

static void paint_load(struct timeline_state *timeline, SDL_Rect header, SDL_Rect lane)
{
    struct ui *ui = timeline->ui;
    const struct compile_result *result = &timeline->session->stage.compiled;
    const struct report *report = &result->playable.report;
    struct short_string peaks = {0};
    for (size_t i = 0; i < report->buses.count; i++) {
        format_append(&peaks, "%s%s %.0f %%", i > 0 ? " · " : "",
                      result->playable.show->rig.buses.items[i].name,
                      ceil(report->buses.items[i].load.peak * 100));
    }
    SDL_Rect text = header_text_box(ui, header);
    ui_label(ui, cut_top(&text, text.h / 2), FONT_BOLD, COLOR_TEXT, "Bus load");
    text.w += px(ui, 12);
    ui_label(ui, text, FONT_SMALL, COLOR_TEXT_DIM, peaks.text);
    ui_tooltip(ui, header,
               format_text("The fraction of each frame's time spent sending its bytes. Peak: %s",
                           peaks.text)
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

static void paint_playhead(struct timeline_state *timeline, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    int x = view_x(&timeline->view, timeline->session->playhead.time_us);
    int end = view_x(&timeline->view, session_duration_us(timeline->session));
    if (end > box.x && end < box.x + box.w) {
        paint_box(ui->painter, (SDL_Rect){end, box.y, 1, box.h}, COLOR_SELECTED);
    }
    if (x >= box.x && x < box.x + box.w) {
        paint_box(ui->painter, (SDL_Rect){x - px(ui, 1), box.y, px(ui, 2), box.h}, COLOR_ACCENT);
        paint_sprite(ui->painter, SPRITE_ARROW_DOWN, (SDL_Point){x, box.y + px(ui, 3)},
                     2 * px(ui, 7), COLOR_ACCENT, 1);
    }
}

static void unhide_track(struct timeline_state *timeline, const struct track *track)
{
    name_set_remove(&timeline->folded, track->folder);
    timeline->filter.text[0] = '\0';
    lanes_arrange(timeline);
}

/* Scrolls to a cue or track that was selected in another panel. */
static void reveal_selection(struct editor_ui *editor, SDL_Rect lanes)
{
    const struct show *show = editor->session.outline.show;
    const struct node *node =
        editor->scroll_target ? node_enclosing(editor->scroll_target, "track") : NULL;
    for (size_t i = 0; node && i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        if (track->node != node) {
            continue;
        }
        if (editor->session.outline.lanes[i].is_hidden) {
            unhide_track(&editor->timeline, track);
        }
        const struct lane *lane = &editor->session.outline.lanes[i];
        editor->timeline.track = node;
        if (!editor->ui.held) {
            scroll_reveal(&editor->timeline.lane_scroll,
                          (SDL_Rect){0, lanes.y + lane->top - editor->timeline.lane_scroll.offset,
                                     1, lane->height},
                          lanes);
        }
        for (size_t j = 0; j < track->written.count; j++) {
            const struct cue *cue = &track->written.items[j];
            if (cue->node == editor->scroll_target &&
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
            session_is_building(session) &&
            session->outline.show->audio.path; /* audio length not yet known */
    }
    if (session->playhead.playing && !editor->ui.held) {
        view_reveal(&editor->timeline.view, session->playhead.time_us);
    }
    lanes_arrange(&editor->timeline);
    reveal_selection(editor, lanes);
    editor->timeline.lane_scroll.length =
        editor->timeline.lanes_height + px(&editor->ui, CUE_ROW_POINTS);
}

static void run_pattern_banner(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    const struct node *pattern = editor->session.outline.open.node;
    paint_box(ui->painter, box, COLOR_HIGHLIGHT);
    box = box_centred(box, box.w - px(ui, 16), px(ui, 21));
    if (ui_button(ui, pattern, cut_left(&box, px(ui, 150)), BUTTON_PLAIN, "Back to the show (Esc)",
                  NULL)) {
        close_pattern(editor);
    }
    cut_left(&box, px(ui, SIDE_POINTS - 150 + 8));
    ui_label(ui, box, FONT_BODY, COLOR_TEXT,
             format_text("Pattern “%s”, which repeats after %s. Changes apply wherever it plays.",
                         field_text(pattern, "name"), field_text(pattern, "for"))
                 .text);
}

static void run_mark_line(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    paint_box(ui->painter, cut_bottom(&box, 1), COLOR_SEPARATOR);
    if (editor->session.outline.open.placer) {
        run_pattern_banner(editor, box);
        return;
    }
    SDL_Rect header =
        box_centred(cut_left(&box, px(ui, SIDE_POINTS)), px(ui, SIDE_POINTS - 12), px(ui, 21));
    mark_sets_run(editor, cut_right(&header, px(ui, 50)));
    track_filter_run(editor, header);
    mark_row_run(editor, box);
}

void timeline_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    bool is_compact = box.h < px(ui, 400);
    paint_box(ui->painter, cut_top(&box, 1), COLOR_SEPARATOR);
    paint_box(ui->painter, box, COLOR_PANEL);
    SDL_Rect tracks = box;
    SDL_Rect ruler = cut_top(&tracks, px(ui, is_compact ? 62 : 90));
    SDL_Rect marks = cut_top(&tracks, px(ui, MARK_ROW_POINTS));
    SDL_Rect load = cut_bottom(&tracks, px(ui, is_compact ? 46 : 64));
    SDL_Rect lanes = tracks;
    int side = px(ui, SIDE_POINTS);
    SDL_Rect headers = cut_left(&lanes, side);
    place_view(editor, lanes);
    handle_wheel(&editor->timeline, box, lanes);
    ui_scroll(ui, &editor->timeline.lane_scroll, tracks);

    paint_box(ui->painter, cut_bottom(&ruler, 1), COLOR_SEPARATOR);
    paint_box(ui->painter, cut_top(&load, 1), COLOR_SEPARATOR);
    run_audio_header(editor, cut_left(&ruler, side));
    ruler_run(editor, ruler);
    run_mark_line(editor, marks);
    lanes_arrange(&editor->timeline);
    track_headers_run(editor, headers);
    SDL_Rect before = ui_clip(ui, lanes);
    lanes_handle_input(editor, lanes);
    lanes_arrange(&editor->timeline);
    ruler_paint_grid(&editor->timeline, lanes);
    lanes_paint(editor, lanes);
    ui_unclip(ui, before);
    ui_scroll_paint(ui, &editor->timeline.lane_scroll, tracks);

    SDL_Rect load_header = cut_left(&load, side);
    run_scrollbar(&editor->timeline, cut_bottom(&load, px(ui, BAR_POINTS)));
    paint_load(&editor->timeline, load_header, load);
    paint_box(ui->painter, (SDL_Rect){lanes.x - 1, box.y, 1, box.h}, COLOR_SEPARATOR);
    paint_playhead(&editor->timeline,
                   (SDL_Rect){lanes.x, box.y, lanes.w, box.h - px(ui, BAR_POINTS)});
}
