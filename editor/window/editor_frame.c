#include "editor/window/editor_frame.h"

#include <math.h>

#include "editor/actions/actions.h"
#include "editor/actions/field_ref.h"
#include "editor/actions/overlay.h"
#include "editor/panels/panels.h"
#include "editor/panels/timeline/parts.h"

enum { TOP_POINTS = 44, INSPECTOR_POINTS = 300, QUESTION_POINTS = 460 };

bool editor_ui_open(struct editor_ui *editor, connector *connect, struct sound_choice sound,
                    struct error *error)
{
    *editor = (struct editor_ui){
        .found.recovery = NO_RECOVERY,
        .stage_fraction = 0.5,
        .stage = {.ui = &editor->ui, .session = &editor->session},
        .timeline = {&editor->ui, &editor->session,
                     .view = {.us_per_pixel = 1e4, .wants_bars = true, .snap = SNAP_USUAL}}};
    editor->ui.pointer = (SDL_Point){-1, -1};
    recent_files_read(&editor->recent);
    return session_open(&editor->session, connect, sound, error);
}

void editor_ui_close(struct editor_ui *editor)
{
    session_close(&editor->session);
    recovery_leave(&editor->found.recovery);
    document_free(&editor->found.document);
    file_browser_close(&editor->overlay.browser);
    backdrop_free(&editor->stage.backdrop);
    band_free(&editor->timeline.band);
    bytes_free(&editor->recent.text);
    free(editor->overlay.menu.list.items);
    free(editor->postponed_path);
    free(editor->saving_path);
}

static void run_menu(struct editor_ui *editor)
{
    struct overlay *overlay = &editor->overlay;
    int chosen = ui_menu(&editor->ui, &overlay->menu);
    if (chosen != MENU_OPEN) {
        overlay_close(&editor->overlay);
    }
    if (chosen >= 0) {
        struct menu_item item = overlay->menu.list.items[chosen]; /* the chooser may open another */
        overlay->choose(editor, &item);
    }
}

static void run_picker(struct editor_ui *editor)
{
    struct overlay *overlay = &editor->overlay;
    uint32_t before = color_picker_color(&overlay->picker);
    enum picking picking = ui_color_picker(&editor->ui, &overlay->picker);
    uint32_t color = color_picker_color(&overlay->picker);
    if (picking == PICK_CHOSEN || (picking == PICK_MOVING && color != before)) {
        document_abandon(&editor->session.document);
        slot_put(&editor->session, overlay->slot, format_text("#%06x", color).text);
    }
    if (picking == PICK_CHOSEN || picking == PICK_DISMISSED) {
        session_commit(&editor->session, "Change colour");
    }
    if (picking == PICK_DISMISSED) {
        overlay_close(&editor->overlay);
    }
}

static void run_question(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    const struct question *question = &editor->overlay.question;
    struct label text = {question->text, FONT_BODY, COLOR_TEXT_DIM};
    int pad = px(ui, 22);
    int width = px(ui, QUESTION_POINTS);
    SDL_Rect box = box_within(
        ui->window, width, ui_paragraph_height(ui, width - 2 * pad, text) + px(ui, 84) + 2 * pad);
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    ui_label(ui, cut_top(&box, px(ui, 22)), FONT_LARGE, COLOR_TEXT, question->title);
    cut_top(&box, px(ui, 12));
    ui_paragraph(ui, &box, text, true);
    SDL_Rect buttons = cut_bottom(&box, px(ui, 30));
    const struct answer *given = NULL;
    for (const struct answer *answer = question->answers; answer->text; answer++) {
        bool is_first = answer == question->answers;
        bool is_keyed = (is_first && ui->events.key == SDLK_RETURN) ||
                        (!answer[1].text && ui->events.key == SDLK_ESCAPE);
        bool is_clicked = ui_button(ui, answer, cut_right(&buttons, px(ui, 96)),
                                    is_first ? BUTTON_ACCENT : BUTTON_PLAIN, answer->text, NULL);
        given = is_keyed || is_clicked ? answer : given;
        cut_right(&buttons, px(ui, 10));
    }
    if (given) {
        overlay_close(&editor->overlay);
    }
    if (given && given->run) {
        given->run(editor);
    }
}

static void run_files(struct editor_ui *editor)
{
    struct overlay *overlay = &editor->overlay;
    if (ui_file_browser(&editor->ui, &overlay->browser)) {
        return;
    }
    char *chosen = overlay->browser.chosen;
    overlay->browser.chosen = NULL;
    overlay_close(&editor->overlay);
    editor->ui.focus.id = 0;
    if (chosen) {
        overlay->take_file(editor, chosen);
    }
    free(chosen);
}

static void run_overlay(struct editor_ui *editor)
{
    int kind = (int)editor->overlay.kind;
    if (kind == OVER_QUESTION || kind == OVER_FILES || kind == OVER_HELP) {
        paint_veil(editor->ui.painter, editor->ui.window, 0, 0.5);
    }
    if (kind == OVER_MENU) {
        run_menu(editor);
    } else if (kind == OVER_PICKER) {
        run_picker(editor);
    } else if (kind == OVER_QUESTION) {
        run_question(editor);
    } else if (kind == OVER_FILES) {
        run_files(editor);
    } else if ((kind == OVER_HELP && !help_sheet_run(&editor->ui)) ||
               (kind == OVER_PROBLEMS && !problem_list_run(editor))) {
        overlay_close(&editor->overlay);
    }
}

static int run_splitter(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    int reach = px(ui, 3);
    struct touch touch = ui_touch(
        ui, ui_id_of(editor, "splitter"),
        (SDL_Rect){box.x, box.y + (int)(box.h * editor->stage_fraction) - reach, box.w, reach + 1});
    if (touch.dragging) {
        editor->stage_fraction = fmax(0.2, fmin((double)(ui->pointer.y - box.y) / box.h, 0.7));
    }
    ui->cursor = touch.hovered || touch.held ? SDL_SYSTEM_CURSOR_SIZENS : ui->cursor;
    return (int)(box.h * editor->stage_fraction);
}

/* The inspector comes first, so that typing is taken before a click selects something else. */
static void run_panels(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    SDL_Rect status = cut_bottom(&box, px(ui, CONTROL_POINTS));
    SDL_Rect upper = cut_top(&box, run_splitter(editor, box));
    const struct selection *selection = &editor->session.selection;
    editor->revealing = selection->nodes.count == 1 && selection->main != editor->inspected
                            ? selection->main
                            : NULL;
    inspector_run(editor, cut_right(&upper, px(ui, INSPECTOR_POINTS)));
    session_refresh(&editor->session);
    rig_panel_run(editor, cut_left(&upper, px(ui, SIDE_POINTS)));
    stage_panel_run(editor, upper);
    timeline_run(editor, box);
    status_bar_run(editor, status);
    ui->wants_frame |= editor->revealing != NULL;
}

void editor_ui_frame(struct editor_ui *editor, struct fonts *fonts, SDL_Rect window, int64_t now_us)
{
    struct ui *ui = &editor->ui;
    ui->fonts = fonts;
    ui->painter = fonts->painter;
    ui->window = window;
    ui->now_us = now_us;
    ui_begin(ui);
    SDL_Rect top = cut_top(&window, px(ui, TOP_POINTS));
    bool was_covered = editor->overlay.kind != OVER_NOTHING;
    top_bar_follow_pointer(editor, top);
    ui->is_covered = was_covered;
    if (editor->session.has_show) {
        run_panels(editor, window);
    } else {
        start_screen_run(editor, window);
    }
    top_bar_run(editor, top);
    ui->is_covered = false;
    if (!was_covered) {
        actions_take_key(editor);
        ui->events.clicks = 0;
        ui->events.asked_menu = false;
    }
    run_overlay(editor);
    ui_end(ui);
}
