#include "editor/ui/widgets/menu.h"

enum { ROW_POINTS = 26, SEPARATOR_POINTS = 9, PAD_POINTS = 5, CHECK_POINTS = 24 };

void menu_start(struct menu *menu, SDL_Rect anchor)
{
    menu->list.count = 0;
    menu->anchor = anchor;
    menu->scroll = (struct scroll){0};
    menu->key_item = 0;
}

struct menu_item *menu_add(struct menu *menu, const char *text, int value)
{
    menu->spare = (struct menu_item){.text = format_text("%s", text), .value = value};
    return ARRAY_PUSH(&menu->list, menu->spare) ? &menu->list.items[menu->list.count - 1]
                                                : &menu->spare;
}

static SDL_Rect place_menu(const struct ui *ui, struct menu *menu)
{
    int width = MAX(menu->anchor.w, px(ui, 140));
    menu->scroll.length = 0;
    for (size_t i = 0; i < menu->list.count; i++) {
        const struct menu_item *item = &menu->list.items[i];
        int hint =
            item->hint[0]
                ? label_width(ui->fonts, (struct label){item->hint, FONT_SMALL, 0}) + px(ui, 28)
                : 0;
        int item_width = label_width(ui->fonts, (struct label){item->text.text, FONT_BODY, 0}) +
                         hint + px(ui, CHECK_POINTS + 24);
        width = MAX(width, MIN(item_width, px(ui, 480)));
        menu->scroll.length += px(ui, ROW_POINTS) + item->has_separator * px(ui, SEPARATOR_POINTS);
    }
    return ui_popup_place(ui, menu->anchor, width, menu->scroll.length + 2 * px(ui, PAD_POINTS));
}

static bool run_item(struct ui *ui, const struct menu_item *item, SDL_Rect row,
                     bool is_key_selected)
{
    struct ui_response response = ui_interact(ui, ui_id_of(item, "item"), row);
    uint32_t text_color = item->is_disabled ? COLOR_TEXT_FAINT : COLOR_TEXT;
    if (!item->is_disabled && (response.hovered || is_key_selected)) {
        paint_rounded_box(ui->painter, row, px(ui, 4), COLOR_CONTROL_HOVER);
    }
    SDL_Point check = box_centre(cut_left(&row, px(ui, CHECK_POINTS)));
    paint_sprite(ui->painter, SPRITE_DISC, check, 2 * px(ui, 3), COLOR_ACCENT, item->is_checked);
    cut_right(&row, px(ui, 10));
    ui_label(ui, row, FONT_BODY, text_color, item->text.text);
    paint_label(
        ui->fonts,
        (struct label){item->hint, FONT_SMALL, item->is_disabled ? text_color : COLOR_TEXT_DIM},
        row, ALIGN_RIGHT);
    bool entered = is_key_selected && ui->events.key == SDLK_RETURN;
    return !item->is_disabled &&
           (response.clicked || (response.dropped && response.hovered) || entered);
}

int ui_menu(struct ui *ui, struct menu *menu)
{
    int count = (int)menu->list.count;
    int result = count == 0 || ui->events.key == SDLK_ESCAPE ? MENU_DISMISSED : MENU_OPEN;
    if (count > 0 && (ui->events.key == SDLK_DOWN || ui->events.key == SDLK_UP)) {
        menu->key_item = ui->events.key == SDLK_DOWN ? menu->key_item % count + 1
                         : menu->key_item > 1        ? menu->key_item - 1
                                                     : count;
        menu->scroll.offset = (menu->key_item - 4) * px(ui, ROW_POINTS);
    }
    SDL_Rect box = place_menu(ui, menu);
    ui_popup_paint(ui, box);
    if ((ui->events.clicks > 0 || ui->events.right_clicked) && !ui_points_at(ui, box)) {
        result = MENU_DISMISSED;
    }
    box = box_inset(box, px(ui, PAD_POINTS));
    ui_scroll(ui, &menu->scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    SDL_Rect rest = {box.x, box.y - menu->scroll.offset, box.w, box.h};
    for (int i = 0; i < count; i++) {
        if (menu->list.items[i].has_separator) {
            paint_box(ui->painter, box_centred(cut_top(&rest, px(ui, SEPARATOR_POINTS)), rest.w, 1),
                      COLOR_BORDER);
        }
        result = run_item(ui, &menu->list.items[i], cut_top(&rest, px(ui, ROW_POINTS)),
                          menu->key_item == i + 1)
                     ? i
                     : result;
    }
    ui_scroll_paint(ui, &menu->scroll, box);
    ui_unclip(ui, before);
    return result;
}
