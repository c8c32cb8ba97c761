#include "editor/ui/widgets/controls.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

enum { RADIUS_POINTS = 5, BAR_POINTS = 10, WHEEL_POINTS = 48 };

/* A drag that ends inside the button still counts as a click. */
static bool is_click(struct ui_response response)
{
    return response.clicked || (response.dropped && response.hovered);
}

bool ui_button(struct ui *ui, const void *owner, SDL_Rect box, enum button_style style,
               const char *text, const char *tooltip)
{
    struct ui_response response = ui_interact(ui, ui_id_of(owner, text), box);
    uint32_t fill = style == BUTTON_ACCENT     ? COLOR_ACCENT
                    : style == BUTTON_SELECTED ? COLOR_SELECTED
                    : response.hovered         ? COLOR_CONTROL_HOVER
                                               : COLOR_CONTROL;
    uint32_t text_color = style == BUTTON_ACCENT                       ? COLOR_ON_ACCENT
                          : style == BUTTON_QUIET && !response.hovered ? COLOR_TEXT_DIM
                                                                       : COLOR_TEXT;
    if (style != BUTTON_QUIET || response.hovered) {
        paint_rounded_box(ui->painter, box, px(ui, RADIUS_POINTS), fill);
    }
    paint_label(ui->fonts,
                (struct label){text,
                               box.h < px(ui, 22) && strlen(text) > 1 ? FONT_SMALL : FONT_BODY,
                               text_color},
                box, ALIGN_CENTRE);
    ui_tooltip(ui, box, tooltip);
    return is_click(response);
}

int ui_button_width(const struct ui *ui, const char *text)
{
    return label_width(ui->fonts, (struct label){text, FONT_BODY, 0}) + px(ui, 26);
}

bool ui_switch(struct ui *ui, SDL_Rect box, const char *text, bool is_on, const char *tooltip)
{
    bool clicked = ui_button(ui, tooltip, box, BUTTON_PLAIN, "", tooltip);
    SDL_Point indicator = {box.x + px(ui, 15), box_centre(box).y};
    paint_sprite(ui->painter, SPRITE_DISC, indicator, 2 * px(ui, 4),
                 is_on ? COLOR_ACCENT : COLOR_TEXT_FAINT, 1);
    cut_left(&box, px(ui, 27));
    ui_label(ui, box, FONT_BODY, COLOR_TEXT, text);
    return clicked;
}

bool ui_dropdown(struct ui *ui, ui_id id, SDL_Rect box, const char *text, uint32_t color)
{
    struct ui_response response = ui_interact(ui, id, box);
    paint_framed_box(ui->painter, box, px(ui, RADIUS_POINTS), 1,
                     response.hovered ? COLOR_SELECTED : COLOR_CONTROL, COLOR_FIELD);
    paint_sprite(ui->painter, SPRITE_ARROW_DOWN, box_centre(cut_right(&box, px(ui, 26))),
                 2 * px(ui, 4), COLOR_TEXT_DIM, 1);
    cut_left(&box, px(ui, 9));
    ui_label(ui, box, FONT_BODY, color, text);
    return is_click(response);
}

int ui_segments(struct ui *ui, ui_id id, SDL_Rect box, const char *const *texts, int count,
                int chosen)
{
    int clicked = -1;
    paint_framed_box(ui->painter, box, px(ui, RADIUS_POINTS), 1, COLOR_CONTROL, COLOR_FIELD);
    box = box_inset(box, px(ui, 2));
    for (int i = 0; i < count; i++) {
        SDL_Rect part = cut_left(&box, box.w / (count - i));
        struct ui_response response = ui_interact(ui, id + 2 * (ui_id)i, part);
        if (i == chosen) {
            paint_rounded_box(ui->painter, part, px(ui, 4), COLOR_BORDER);
        }
        paint_label(ui->fonts,
                    (struct label){texts[i], i == chosen ? FONT_BOLD : FONT_BODY,
                                   i == chosen || response.hovered ? COLOR_TEXT : COLOR_TEXT_DIM},
                    part, ALIGN_CENTRE);
        clicked = is_click(response) ? i : clicked;
    }
    return clicked;
}

void ui_scroll(struct ui *ui, struct scroll *scroll, SDL_Rect box)
{
    if (ui_points_at(ui, box)) {
        scroll->offset -= (int)lroundf(ui->events.wheel.y * (float)px(ui, WHEEL_POINTS));
        ui->events.wheel.y = 0;
    }
    if (scroll->length > box.h &&
        ui_interact(ui, ui_id_of(scroll, "bar"), cut_right(&box, px(ui, BAR_POINTS))).held) {
        scroll->offset =
            (int)((int64_t)(ui->pointer.y - box.y) * scroll->length / MAX(1, box.h)) - box.h / 2;
    }
    scroll->offset = MAX(0, MIN(scroll->offset, scroll->length - box.h));
}

void ui_scroll_paint(struct ui *ui, const struct scroll *scroll, SDL_Rect box)
{
    if (scroll->length > box.h && box.h > 0) {
        int height = MAX(px(ui, 20), (int)((int64_t)box.h * box.h / scroll->length));
        int top = (int)((int64_t)scroll->offset * (box.h - height) / (scroll->length - box.h));
        paint_rounded_box(ui->painter,
                          (SDL_Rect){box.x + box.w - px(ui, 7), box.y + top, 2 * px(ui, 2), height},
                          px(ui, 2), COLOR_SELECTED);
    }
}

void scroll_reveal(struct scroll *scroll, SDL_Rect box, SDL_Rect view)
{
    scroll->offset += MIN(box.y - view.y, MAX(0, box.y + box.h - view.y - view.h));
}

void ui_popup_paint(struct ui *ui, SDL_Rect box)
{
    paint_framed_box(ui->painter, box, px(ui, 7), 1, COLOR_BORDER, COLOR_POPUP);
}

SDL_Rect ui_popup_place(const struct ui *ui, SDL_Rect anchor, int width, int height)
{
    int gap = px(ui, 4);
    SDL_Rect box = {anchor.x, anchor.y + anchor.h + gap, width,
                    MIN(height, ui->window.h - 2 * gap)};
    if (box.y + box.h > ui->window.h - gap) {
        box.y = MAX(gap, anchor.y - gap - box.h);
    }
    box.x = MAX(gap, MIN(box.x, ui->window.w - box.w - gap));
    return box;
}
