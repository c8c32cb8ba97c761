#include "editor/panels/desk_frame.h"

#include <math.h>

#include "editor/panels/actions.h"
#include "editor/panels/overlay.h"
#include "editor/panels/panels.h"
#include "editor/panels/slot.h"
#include "editor/timeline/parts.h"

enum { TOP_POINTS = 44, INSPECTOR_POINTS = 300, QUESTION_POINTS = 460 };

bool desk_open(struct desk *desk, connector *connect, struct sound_choice sound,
               struct error *error)
{
    *desk = (struct desk){.found.recovery = NO_RECOVERY,
                          .stage_fraction = 0.5,
                          .view = {.us_per_pixel = 1e4, .wants_bars = true, .snap = SNAP_USUAL}};
    desk->ui.pointer = (SDL_Point){-1, -1};
    recent_files_read(&desk->recent);
    return studio_open(&desk->studio, connect, sound, error);
}

void desk_close(struct desk *desk)
{
    studio_close(&desk->studio);
    recovery_leave(&desk->found.recovery);
    document_free(&desk->found.document);
    file_browser_close(&desk->overlay.browser);
    backdrop_free(&desk->stage.backdrop);
    band_free(&desk->band);
    bytes_free(&desk->recent.text);
    free(desk->overlay.menu.list.items);
    free(desk->postponed_path);
    free(desk->saving_path);
}

static void run_menu(struct desk *desk)
{
    struct overlay *overlay = &desk->overlay;
    int chosen = ui_menu(&desk->ui, &overlay->menu);
    if (chosen != MENU_OPEN) {
        overlay_close(desk);
    }
    if (chosen >= 0) {
        struct menu_item item = overlay->menu.list.items[chosen]; /* the chooser may open another */
        overlay->choose(desk, &item);
    }
}

static void run_picker(struct desk *desk)
{
    struct overlay *overlay = &desk->overlay;
    uint32_t before = color_picker_color(&overlay->picker);
    enum picking picking = ui_color_picker(&desk->ui, &overlay->picker);
    uint32_t color = color_picker_color(&overlay->picker);
    if (picking == PICK_CHOSEN || (picking == PICK_MOVING && color != before)) {
        document_abandon(&desk->studio.document);
        slot_put(desk, overlay->slot, format_text("#%06x", color).text);
    }
    if (picking == PICK_CHOSEN || picking == PICK_DISMISSED) {
        studio_commit(&desk->studio, "Change colour");
    }
    if (picking == PICK_DISMISSED) {
        overlay_close(desk);
    }
}

static void run_question(struct desk *desk)
{
    struct ui *ui = &desk->ui;
    const struct question *question = &desk->overlay.question;
    struct label text = {question->text.message, TYPE_BODY, COLOR_TEXT_DIM};
    int pad = px(ui, 22);
    int width = px(ui, QUESTION_POINTS);
    SDL_Rect box = box_within(
        ui->window, width, ui_paragraph_height(ui, width - 2 * pad, text) + px(ui, 84) + 2 * pad);
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    ui_label(ui, cut_top(&box, px(ui, 22)), TYPE_CLOCK, COLOR_TEXT, question->title.message);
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
        overlay_close(desk);
    }
    if (given && given->run) {
        given->run(desk);
    }
}

static void run_files(struct desk *desk)
{
    struct overlay *overlay = &desk->overlay;
    if (ui_file_browser(&desk->ui, &overlay->browser)) {
        return;
    }
    char *chosen = overlay->browser.chosen;
    overlay->browser.chosen = NULL;
    overlay_close(desk);
    desk->ui.focus.id = 0;
    if (chosen) {
        overlay->take_file(desk, chosen);
    }
    free(chosen);
}

static void run_overlay(struct desk *desk)
{
    int kind = (int)desk->overlay.kind;
    if (kind == OVER_QUESTION || kind == OVER_FILES || kind == OVER_HELP) {
        paint_veil(desk->ui.painter, desk->ui.window, 0, 0.5);
    }
    if (kind == OVER_MENU) {
        run_menu(desk);
    } else if (kind == OVER_PICKER) {
        run_picker(desk);
    } else if (kind == OVER_QUESTION) {
        run_question(desk);
    } else if (kind == OVER_FILES) {
        run_files(desk);
    } else if ((kind == OVER_HELP && !help_sheet_run(desk)) ||
               (kind == OVER_PROBLEMS && !problem_list_run(desk))) {
        overlay_close(desk);
    }
}

static int run_splitter(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    int reach = px(ui, 3);
    struct touch touch = ui_touch(
        ui, ui_id_of(desk, "splitter"),
        (SDL_Rect){box.x, box.y + (int)(box.h * desk->stage_fraction) - reach, box.w, reach + 1});
    if (touch.dragging) {
        desk->stage_fraction = fmax(0.2, fmin((double)(ui->pointer.y - box.y) / box.h, 0.7));
    }
    ui->cursor = touch.hovered || touch.held ? SDL_SYSTEM_CURSOR_SIZENS : ui->cursor;
    return (int)(box.h * desk->stage_fraction);
}

/* The inspector comes first, so that typing is taken before a click selects something else. */
static void run_panels(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    SDL_Rect status = cut_bottom(&box, px(ui, CONTROL_POINTS));
    SDL_Rect upper = cut_top(&box, run_splitter(desk, box));
    const struct selection *selection = &desk->studio.selection;
    desk->revealing =
        selection->nodes.count == 1 && selection->main != desk->inspected ? selection->main : NULL;
    inspector_run(desk, cut_right(&upper, px(ui, INSPECTOR_POINTS)));
    studio_refresh(&desk->studio);
    rig_panel_run(desk, cut_left(&upper, px(ui, SIDE_POINTS)));
    stage_panel_run(desk, upper);
    timeline_run(desk, box);
    status_bar_run(desk, status);
    ui->wants_frame |= desk->revealing != NULL;
}

void desk_frame(struct desk *desk, struct typesetter *type, SDL_Rect window, int64_t now_us)
{
    struct ui *ui = &desk->ui;
    ui->type = type;
    ui->painter = type->painter;
    ui->window = window;
    ui->now_us = now_us;
    ui_begin(ui);
    SDL_Rect top = cut_top(&window, px(ui, TOP_POINTS));
    bool was_covered = desk->overlay.kind != OVER_NOTHING;
    top_bar_follow_pointer(desk, top);
    ui->is_covered = was_covered;
    if (desk->studio.has_show) {
        run_panels(desk, window);
    } else {
        start_screen_run(desk, window);
    }
    top_bar_run(desk, top);
    ui->is_covered = false;
    if (!was_covered) {
        actions_take_key(desk);
        ui->events.clicks = 0;
        ui->events.asked_menu = false;
    }
    run_overlay(desk);
    ui_end(ui);
}
