/* The menu of effects, as a grid of animated thumbnails. */
#include "editor/panels/panels.h"

enum { COLUMNS = 6, DOT_POINTS = 6, NAME_POINTS = 20, PAD_POINTS = 5 };

static void paint_thumbnail(struct editor_ui *editor, size_t effect, SDL_Point corner)
{
    struct ui *ui = &editor->ui;
    const int dot = px(ui, DOT_POINTS);
    uint32_t colors[SAMPLE_PIXELS];
    effect_samples_paint(&editor->effect_samples, effect, ui->now_us, colors);
    paint_box(
        ui->painter,
        (SDL_Rect){corner.x - 1, corner.y - 1, dot * SAMPLE_COLUMNS + 1, dot * SAMPLE_ROWS + 1},
        COLOR_STAGE);
    for (int i = 0; i < SAMPLE_PIXELS; i++) {
        SDL_Rect pixel = {corner.x + i % SAMPLE_COLUMNS * dot, corner.y + i / SAMPLE_COLUMNS * dot,
                          dot - 1, dot - 1};
        paint_box(ui->painter, pixel, colors[i] ? colors[i] : COLOR_PANEL);
    }
}

static void follow_arrow_keys(const struct ui *ui, struct menu *menu)
{
    const SDL_Keycode key = ui->events.key;
    const int count = (int)menu->list.count;
    const int step = key == SDLK_RIGHT  ? 1
                     : key == SDLK_LEFT ? -1
                     : key == SDLK_DOWN ? COLUMNS
                     : key == SDLK_UP   ? -COLUMNS
                                        : 0;
    if (step != 0) {
        menu->key_item = menu->key_item == 0 ? 1 : MAX(1, MIN(menu->key_item + step, count));
    }
}

/* Returns whether the item was chosen. */
static bool run_item(struct editor_ui *editor, const struct menu_item *item, SDL_Rect cell,
                     bool is_key_selected)
{
    struct ui *ui = &editor->ui;
    struct ui_response response = ui_interact(ui, ui_id_of(item, "item"), cell);
    if (!item->is_disabled && (response.hovered || is_key_selected)) {
        paint_rounded_box(ui->painter, cell, px(ui, 5), COLOR_SELECTED);
    }
    if (!item->is_disabled && effect_samples_build(&editor->effect_samples)) {
        paint_thumbnail(editor, (size_t)item->value,
                        (SDL_Point){cell.x + px(ui, PAD_POINTS), cell.y + px(ui, PAD_POINTS)});
    }
    paint_label(ui->fonts,
                (struct label){item->text.text, FONT_SMALL,
                               item->is_disabled ? COLOR_TEXT_FAINT : COLOR_TEXT},
                cut_bottom(&cell, px(ui, NAME_POINTS)), ALIGN_CENTRE);
    return !item->is_disabled && (response.clicked || (response.dropped && response.hovered) ||
                                  (is_key_selected && ui->events.key == SDLK_RETURN));
}

int effect_picker_run(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    struct menu *menu = &editor->overlay.menu;
    const int count = (int)menu->list.count;
    const int pad = px(ui, PAD_POINTS);
    const int width = SAMPLE_COLUMNS * px(ui, DOT_POINTS) + 2 * pad;
    const int height = SAMPLE_ROWS * px(ui, DOT_POINTS) + pad + px(ui, NAME_POINTS);
    const SDL_Rect box = ui_popup_place(ui, menu->anchor, COLUMNS * width + 2 * pad,
                                        (count + COLUMNS - 1) / COLUMNS * height + 2 * pad);
    const bool is_pressed_outside =
        (ui->events.clicks > 0 || ui->events.right_clicked) && !ui_points_at(ui, box);
    int result = is_pressed_outside || ui->events.key == SDLK_ESCAPE ? MENU_DISMISSED : MENU_OPEN;
    follow_arrow_keys(ui, menu);
    ui_popup_paint(ui, box);
    for (int i = 0; i < count; i++) {
        SDL_Rect cell = {box.x + pad + i % COLUMNS * width, box.y + pad + i / COLUMNS * height,
                         width, height};
        result = run_item(editor, &menu->list.items[i], cell, menu->key_item == i + 1) ? i : result;
    }
    ui->wants_frame = true;
    return result;
}
