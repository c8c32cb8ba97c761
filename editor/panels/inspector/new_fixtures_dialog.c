/* Asks how many lamps or pixels to add, and of which colours. */
#include "editor/actions/overlay.h"
#include "editor/actions/rig_actions.h"
#include "editor/panels/inspector/form_row.h"
#include "editor/panels/panels.h"
#include "editor/ui/widgets/text_field.h"

enum { WIDTH_POINTS = 400, PAD_POINTS = 22 };

/* Text that is not a whole number in range gives 0, which is refused with the limits. */
static void run_number(struct ui *ui, SDL_Rect *rest, const char *label, int *number)
{
    struct short_string value = format_text("%d", *number);
    struct typing typing =
        ui_text_field(ui, (struct text_field){.id = ui_id_of(number, "number"),
                                              .box = form_label(ui, rest, label, ""),
                                              .value = value.text,
                                              .placeholder = "",
                                              .is_invalid = *number == 0});
    char *end;
    long typed = strtol(typing.text, &end, 10);
    *number = *end || typed < 0 || typed > MAX_ADDED_PIXELS ? 0 : (int)typed;
}

static void paint_note(struct editor_ui *editor, SDL_Rect box)
{
    struct edit_context context = session_edit_context(&editor->session);
    const struct device *device = device_for_new_fixtures(&context);
    struct label label = {editor->overlay.error.message, FONT_SMALL, COLOR_ERROR};
    struct short_string note = format_text(
        "This uses %s chips. For another kind, first add one to the rig, or select one.",
        device ? device->chip->label : "");
    if (!label.text[0] && device) {
        label = (struct label){note.text, FONT_SMALL, COLOR_TEXT_DIM};
    }
    ui_paragraph(&editor->ui, &box, label, true);
}

void new_fixtures_dialog_run(struct editor_ui *editor)
{
    static const char *const texts[][2] = {[NEW_LAMPS] = {"Add lamps", "Lamps"},
                                           [NEW_STRIP] = {"Add a strip", "Pixels"},
                                           [NEW_MATRIX] = {"Add a matrix", "Columns"}};
    struct ui *ui = &editor->ui;
    struct overlay *overlay = &editor->overlay;
    struct new_fixtures *wanted = &overlay->new_fixtures;
    const SDL_Keycode key = ui->events.key; /* before a text field consumes it */
    SDL_Rect box = box_centred(ui->window, px(ui, WIDTH_POINTS),
                               px(ui, wanted->kind == NEW_MATRIX ? 256 : 222));
    ui_popup_paint(ui, box);
    box = box_inset(box, px(ui, PAD_POINTS));
    ui_label(ui, cut_top(&box, px(ui, 22)), FONT_LARGE, COLOR_TEXT, texts[wanted->kind][0]);
    cut_top(&box, px(ui, 12));
    run_number(ui, &box, texts[wanted->kind][1], &wanted->count);
    if (wanted->kind == NEW_MATRIX) {
        run_number(ui, &box, "Rows", &wanted->rows);
    }
    int colors = ui_segments(ui, ui_id_of(wanted, "colors"), form_label(ui, &box, "Colours", ""),
                             (const char *const[]){"One", "RGB"}, 2, wanted->is_rgb);
    wanted->is_rgb = colors < 0 ? wanted->is_rgb : colors == 1;
    SDL_Rect buttons = cut_bottom(&box, px(ui, 30));
    paint_note(editor, box);
    const bool adds =
        ui_button(ui, wanted, cut_right(&buttons, px(ui, 96)), BUTTON_ACCENT, "Add", NULL);
    cut_right(&buttons, px(ui, 10));
    if (ui_button(ui, wanted, cut_right(&buttons, px(ui, 96)), BUTTON_PLAIN, "Cancel", NULL) ||
        key == SDLK_ESCAPE) {
        overlay_close(overlay);
    } else if (adds || key == SDLK_RETURN || key == SDLK_KP_ENTER) {
        add_new_fixtures(editor, &overlay->error);
    }
    if (overlay->kind != OVERLAY_NEW_FIXTURES) {
        ui_blur(ui);
    }
}
