#include "editor/window/editor_frame.h"

#include <math.h>

#include "editor/actions/actions.h"
#include "editor/actions/field_popups.h"
#include "editor/actions/overlay.h"
#include "editor/panels/panels.h"

enum { TOP_POINTS = 44, INSPECTOR_POINTS = 300, DIALOG_POINTS = 460 };

void editor_ui_open(struct editor_ui *editor, connector *connect, struct sound_choice sound)
{
    *editor = (struct editor_ui){
        .recovered.recovery = NO_RECOVERY,
        .stage_fraction = 0.5,
        .stage = {.ui = &editor->ui, .session = &editor->session},
        .timeline = {&editor->ui, &editor->session,
                     .view = {.us_per_pixel = 1e4, .wants_bars = true, .snap = SNAP_DEFAULT}}};
    editor->ui.pointer = (SDL_Point){-1, -1};
    recent_files_read(&editor->recent);
    session_open(&editor->session, connect, sound);
}

void editor_ui_close(struct editor_ui *editor)
{
    session_close(&editor->session);
    recovery_release(&editor->recovered.recovery);
    document_free(&editor->recovered.document);
    file_browser_close(&editor->overlay.browser);
    stage_panel_reset(&editor->stage);
    timeline_state_reset(&editor->timeline);
    effect_samples_free(&editor->effect_samples);
    name_set_free(&editor->comparison.compared);
    name_set_free(&editor->comparison.mixed);
    bytes_free(&editor->recent.text);
    free(editor->overlay.menu.list.items);
    free(editor->pending_path);
    free(editor->save_path);
}

static void run_menu(struct editor_ui *editor)
{
    struct overlay *overlay = &editor->overlay;
    int chosen = overlay->kind == OVERLAY_EFFECTS ? effect_picker_run(editor)
                                                  : ui_menu(&editor->ui, &overlay->menu);
    if (chosen != MENU_OPEN) {
        overlay_close(&editor->overlay);
    }
    if (chosen >= 0) {
        struct menu_item item =
            overlay->menu.list.items[chosen]; /* a copy, as the callback may open another menu */
        overlay->on_item_chosen(editor, &item);
    }
}

static void run_picker(struct editor_ui *editor)
{
    struct overlay *overlay = &editor->overlay;
    uint32_t before = color_picker_color(&overlay->picker);
    enum pick_state pick_state = ui_color_picker(&editor->ui, &overlay->picker);
    uint32_t color = color_picker_color(&overlay->picker);
    if (pick_state == PICK_CHOSEN || (pick_state == PICK_MOVING && color != before)) {
        document_revert_pending(&editor->session.document);
        field_ref_edit(&editor->session, overlay->ref, format_text("#%06x", color).text);
    }
    if (pick_state == PICK_CHOSEN || pick_state == PICK_DISMISSED) {
        session_commit(&editor->session, "Change colour");
    }
    if (pick_state == PICK_DISMISSED) {
        overlay_close(&editor->overlay);
    }
}

static void run_dialog(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    const struct dialog *dialog = &editor->overlay.dialog;
    struct label text = {dialog->text, FONT_BODY, COLOR_TEXT_DIM};
    int pad = px(ui, 22);
    int width = px(ui, DIALOG_POINTS);
    SDL_Rect box = box_centred(
        ui->window, width, ui_paragraph_height(ui, width - 2 * pad, text) + px(ui, 84) + 2 * pad);
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    ui_label(ui, cut_top(&box, px(ui, 22)), FONT_LARGE, COLOR_TEXT, dialog->title);
    cut_top(&box, px(ui, 12));
    ui_paragraph(ui, &box, text, true);
    SDL_Rect row = cut_bottom(&box, px(ui, 30));
    const struct dialog_button *pressed = NULL;
    for (const struct dialog_button *button = dialog->buttons; button->text; button++) {
        bool is_first = button == dialog->buttons;
        bool is_key_selected = (is_first && ui->events.key == SDLK_RETURN) ||
                               (!button[1].text && ui->events.key == SDLK_ESCAPE);
        bool is_clicked = ui_button(
            ui, button, cut_right(&row, MAX(px(ui, 96), ui_button_width(ui, button->text))),
            is_first ? BUTTON_ACCENT : BUTTON_PLAIN, button->text, NULL);
        pressed = is_key_selected || is_clicked ? button : pressed;
        cut_right(&row, px(ui, 10));
    }
    if (pressed) {
        overlay_close(&editor->overlay);
    }
    if (pressed && pressed->run) {
        pressed->run(editor);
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
        overlay->on_file_chosen(editor, chosen);
    }
    free(chosen);
}

static void run_overlay(struct editor_ui *editor)
{
    int kind = (int)editor->overlay.kind;
    if (kind == OVERLAY_DIALOG || kind == OVERLAY_FILE_BROWSER || kind == OVERLAY_HELP ||
        kind == OVERLAY_NEW_FIXTURES) {
        paint_translucent_box(editor->ui.painter, editor->ui.window, 0, 0.5);
    }
    if (kind == OVERLAY_MENU || kind == OVERLAY_EFFECTS) {
        run_menu(editor);
    } else if (kind == OVERLAY_COLOR_PICKER) {
        run_picker(editor);
    } else if (kind == OVERLAY_NEW_FIXTURES) {
        new_fixtures_dialog_run(editor);
    } else if (kind == OVERLAY_DIALOG) {
        run_dialog(editor);
    } else if (kind == OVERLAY_FILE_BROWSER) {
        run_files(editor);
    } else if ((kind == OVERLAY_HELP && !help_sheet_run(&editor->ui)) ||
               (kind == OVERLAY_AUDITION && !audition_panel_run(editor)) ||
               (kind == OVERLAY_PROBLEMS && !problem_list_run(editor))) {
        overlay_close(&editor->overlay);
    }
}

static int run_splitter(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    int reach = px(ui, 3);
    struct ui_response response = ui_interact(
        ui, ui_id_of(editor, "splitter"),
        (SDL_Rect){box.x, box.y + (int)(box.h * editor->stage_fraction) - reach, box.w, reach + 1});
    if (response.dragging) {
        editor->stage_fraction = fmax(0.2, fmin((double)(ui->pointer.y - box.y) / box.h, 0.7));
    }
    ui->cursor = response.hovered || response.held ? SDL_SYSTEM_CURSOR_SIZENS : ui->cursor;
    return (int)(box.h * editor->stage_fraction);
}

/*
 * The inspector runs first, so that typed text is committed before a click changes the selection.
 */
static void run_panels(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    SDL_Rect status = cut_bottom(&box, px(ui, CONTROL_POINTS));
    SDL_Rect upper = cut_top(&box, run_splitter(editor, box));
    const struct selection *selection = &editor->session.selection;
    editor->scroll_target =
        editor->timeline.wants_reveal ||
                (selection->nodes.count == 1 && selection->primary != editor->inspected)
            ? selection->primary
            : NULL;
    editor->timeline.wants_reveal = false;
    inspector_run(editor, cut_right(&upper, px(ui, INSPECTOR_POINTS)));
    session_refresh(&editor->session);
    rig_panel_run(editor, cut_left(&upper, px(ui, SIDE_POINTS)));
    session_refresh(&editor->session);
    stage_panel_run(editor, upper);
    timeline_run(editor, box);
    status_bar_run(editor, status);
    ui->wants_frame |= editor->scroll_target || editor->timeline.wants_reveal;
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
    bool was_covered = editor->overlay.kind != OVERLAY_NONE;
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
        if (editor->session.has_show) {
            session_refresh(&editor->session);
        }
        actions_handle_key(editor);
        ui->events.clicks = 0;
        ui->events.right_clicked = false;
    }
    run_overlay(editor);
    ui_end(ui);
    editor->session.is_mid_edit = editor->overlay.kind != OVERLAY_NONE || ui->held ||
                                  (ui->focus.id && editor->session.selection.primary);
}
