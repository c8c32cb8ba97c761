#include "editor/ui/widgets/ui.h"

#include <string.h>
#include <sys/param.h>

#include "base/random.h"

enum { DRAG_POINTS = 4, TOOLTIP_DELAY_US = 600000, TOOLTIP_POINTS = 300 };

ui_id ui_id_of(const void *owner, const char *part)
{
    uint64_t id = random_mix((uintptr_t)owner + 1);
    for (; *part; part++) {
        id = random_mix(id + (unsigned char)*part);
    }
    return id | 1;
}

/* These keys act on the whole editor, so the field must commit its text first. */
static bool key_leaves_field(const struct ui *ui)
{
    SDL_Keycode key = ui->events.key;
    return key == SDLK_TAB || key == SDLK_F1 ||
           (ui->modifiers & KMOD_CTRL &&
            (key == SDLK_s || key == SDLK_o || key == SDLK_n || key == SDLK_q));
}

/*
 * The focus leaves a field before any widget runs, so that the next field cannot overwrite its
 * text.
 */
void ui_begin(struct ui *ui)
{
    bool pressed = ui->events.clicks > 0 || ui->events.right_clicked;
    ui->leaving.id = 0;
    if (ui->focus.id &&
        (key_leaves_field(ui) || (pressed && !SDL_PointInRect(&ui->pointer, &ui->focus.box)))) {
        ui->leaving = ui->focus;
        ui->focus.id = 0;
    }
    if (ui->events.key == SDLK_TAB) {
        bool goes_back = ui->modifiers & KMOD_SHIFT && ui->leaving.id;
        ui->wanted_focus = goes_back ? ui->leaving.previous : 0;
        ui->tab = goes_back ? TAB_NONE : ui->leaving.id ? TAB_AFTER_LEAVING : TAB_TO_NEXT;
        ui->events.key = 0;
    }
    ui->pressed_at = pressed ? ui->pointer : ui->pressed_at;
    ui->has_dragged |=
        ui->held && abs(ui->pointer.x - ui->pressed_at.x) + abs(ui->pointer.y - ui->pressed_at.y) >
                        px(ui, DRAG_POINTS);
    ui->focus.was_drawn = ui->wants_frame = false;
    ui->last_field = 0;
    ui->tooltip.text[0] = '\0';
    ui->cursor = SDL_SYSTEM_CURSOR_ARROW;
    ui_unclip(ui, ui->window);
}

static void paint_tooltip(struct ui *ui)
{
    struct label label = {ui->tooltip.text, FONT_SMALL, COLOR_TEXT};
    int pad = px(ui, 7);
    int width = MIN(label_width(ui->fonts, label) + 1, px(ui, TOOLTIP_POINTS));
    SDL_Rect box = {ui->pointer.x + pad, ui->pointer.y + px(ui, 20), width + 2 * pad,
                    ui_paragraph_height(ui, width, label) + 2 * pad};
    box.x = MIN(box.x, ui->window.w - box.w - pad);
    box.y = box.y + box.h > ui->window.h ? ui->pointer.y - box.h - pad : box.y;
    paint_framed_box(ui->painter, box, px(ui, 5), 1, COLOR_BORDER, COLOR_POPUP);
    box = box_inset(box, pad);
    ui_paragraph(ui, &box, label, true);
}

void ui_end(struct ui *ui)
{
    if (ui->tooltip.text[0] && ui->now_us >= ui->still_since_us + TOOLTIP_DELAY_US) {
        paint_tooltip(ui);
    }
    if (ui->events.released) {
        ui->held = 0;
        ui->has_dragged = false;
    }
    /* Tab in the last field wraps to the first one in the next frame. */
    ui->tab = ui->tab == TAB_TO_NEXT && ui->leaving.id ? TAB_TO_NEXT : TAB_NONE;
    ui->focus.id = ui->focus.was_drawn ? ui->focus.id : 0;
    ui->events = (struct ui_events){0};
}

int64_t ui_next_frame_us(const struct ui *ui)
{
    int64_t tooltip_us = ui->still_since_us + TOOLTIP_DELAY_US;
    return ui->wants_frame                                  ? ui->now_us
           : ui->tooltip.text[0] && ui->now_us < tooltip_us ? tooltip_us
                                                            : INT64_MAX;
}

SDL_Rect ui_clip(struct ui *ui, SDL_Rect box)
{
    SDL_Rect before = ui->clip;
    SDL_Rect both;
    /* SDL treats an empty clip rectangle as no clipping. */
    ui_unclip(ui, SDL_IntersectRect(&before, &box, &both) ? both : (SDL_Rect){-1, -1, 1, 1});
    return before;
}

void ui_unclip(struct ui *ui, SDL_Rect before)
{
    ui->clip = before;
    ui->painter->failed |= SDL_RenderSetClipRect(ui->painter->renderer, &ui->clip) != 0;
}

bool ui_points_at(const struct ui *ui, SDL_Rect box)
{
    return !ui->is_covered && SDL_PointInRect(&ui->pointer, &box) &&
           SDL_PointInRect(&ui->pointer, &ui->clip);
}

struct ui_response ui_interact(struct ui *ui, ui_id id, SDL_Rect box)
{
    struct ui_response response = {.hovered =
                                       ui_points_at(ui, box) && (!ui->held || ui->held == id)};
    if (response.hovered && ui->events.clicks > 0) {
        response.pressed = true;
        response.double_clicked = ui->events.clicks == 2;
        ui->held = id;
        ui->events.clicks = 0;
    }
    if (response.hovered && ui->events.right_clicked) {
        response.right_clicked = true;
        ui->events.right_clicked = false;
    }
    response.held = ui->held == id;
    response.dragging = response.held && ui->has_dragged;
    response.dropped = response.dragging && ui->events.released;
    response.clicked =
        response.held && response.hovered && !response.dragging && ui->events.released;
    return response;
}

void ui_tooltip(struct ui *ui, SDL_Rect box, const char *text)
{
    if (text && !ui->held && !ui->tooltip.text[0] && ui_points_at(ui, box)) {
        ui->tooltip = format_text("%s", text);
    }
}

void ui_label(struct ui *ui, SDL_Rect box, enum font_style style, uint32_t color, const char *text)
{
    if (SDL_HasIntersection(&box, &ui->clip)) {
        paint_label(ui->fonts, (struct label){text ? text : "", style, color}, box, ALIGN_LEFT);
    }
}

void ui_paragraph(struct ui *ui, SDL_Rect *box, struct label label, bool paints)
{
    for (size_t length; *label.text && (length = label_line_length(ui->fonts, label, box->w)) > 0;
         label.text += length) {
        SDL_Rect line = cut_top(box, font_line_height(ui->fonts, label.style));
        if (paints) {
            int shown =
                (int)length - (label.text[length - 1] == ' ' || label.text[length - 1] == '\n');
            ui_label(ui, line, label.style, label.color,
                     format_text("%.*s", shown, label.text).text);
        }
    }
}

int ui_paragraph_height(struct ui *ui, int width, struct label label)
{
    SDL_Rect box = {0, 0, width, 0};
    ui_paragraph(ui, &box, label, false);
    return box.y;
}
