#include "editor/ui/widgets/color_picker.h"

#include <math.h>

#include "base/array.h"

enum {
    WIDTH_POINTS = 216,
    SQUARE_POINTS = 132,
    HUE_POINTS = 14,
    PAD_POINTS = 12,
    PRESETS_PER_ROW = 8
};

static const uint32_t presets[] = {0xff0000, 0xff8000, 0xffd000, 0x00ff00, 0x00ffff, 0x0000ff,
                                   0x8000ff, 0xff00ff, 0x000000, 0x808080, 0xffffff, 0xffd9a0,
                                   0xff2060, 0x40ff70, 0x00a0ff, 0x2030d0};

static uint32_t color_of(double hue, double saturation, double brightness)
{
    uint32_t color = 0;
    for (int part = 0; part < 3; part++) {
        double sixths = fmod(5 - 2 * part + 6 * hue, 6);
        double away = fmax(0, fmin(fmin(sixths, 4 - sixths), 1));
        color = color << 8 | (uint32_t)lround(255 * brightness * (1 - saturation * away));
    }
    return color;
}

uint32_t color_picker_color(const struct color_picker *picker)
{
    return color_of(picker->hue, picker->saturation, picker->brightness);
}

struct color_picker color_picker_of(uint32_t color, SDL_Rect anchor)
{
    SDL_Color parts = color_parts(color);
    double max = fmax(parts.r, fmax(parts.g, parts.b));
    double range = max - fmin(parts.r, fmin(parts.g, parts.b));
    double sixths = range == 0       ? 0
                    : max == parts.r ? (parts.g - parts.b) / range
                    : max == parts.g ? 2 + (parts.b - parts.r) / range
                                     : 4 + (parts.r - parts.g) / range;
    return (struct color_picker){anchor, fmod(sixths + 6, 6) / 6, max > 0 ? range / max : 0,
                                 max / 255};
}

static double fraction_of(int value, int start, int length)
{
    return fmax(0, fmin((double)(value - start) / length, 1));
}

static void paint_knob(struct ui *ui, SDL_Point at, uint32_t color)
{
    paint_sprite(ui->painter, SPRITE_DISC, at, 2 * px(ui, 7), 0xffffff, 1);
    paint_sprite(ui->painter, SPRITE_DISC, at, 2 * px(ui, 5), color, 1);
}

static struct ui_response run_square(struct ui *ui, struct color_picker *picker, SDL_Rect box)
{
    struct ui_response response = ui_interact(ui, ui_id_of(picker, "square"), box);
    if (response.held) {
        picker->saturation = fraction_of(ui->pointer.x, box.x, box.w);
        picker->brightness = 1 - fraction_of(ui->pointer.y, box.y, box.h);
    }
    int cell = px(ui, 3);
    for (int y = 0; y + cell <= box.h; y += cell) {
        for (int x = 0; x + cell <= box.w; x += cell) {
            paint_box(ui->painter, (SDL_Rect){box.x + x, box.y + y, cell, cell},
                      color_of(picker->hue, fraction_of(x, 0, box.w - cell),
                               1 - fraction_of(y, 0, box.h - cell)));
        }
    }
    paint_knob(ui,
               (SDL_Point){box.x + (int)(picker->saturation * box.w),
                           box.y + (int)((1 - picker->brightness) * box.h)},
               color_picker_color(picker));
    return response;
}

static struct ui_response run_hues(struct ui *ui, struct color_picker *picker, SDL_Rect box)
{
    struct ui_response response = ui_interact(ui, ui_id_of(picker, "hues"), box);
    if (response.held) { /* leave black or grey, where the hue would not show */
        picker->hue = fraction_of(ui->pointer.x, box.x, box.w);
        picker->saturation = picker->saturation > 0 ? picker->saturation : 1;
        picker->brightness = picker->brightness > 0 ? picker->brightness : 1;
    }
    for (int x = 0; x < box.w; x++) {
        paint_box(ui->painter, (SDL_Rect){box.x + x, box.y, 1, box.h},
                  color_of(fraction_of(x, 0, box.w), 1, 1));
    }
    paint_knob(ui, (SDL_Point){box.x + (int)(picker->hue * box.w), box_centre(box).y},
               color_of(picker->hue, 1, 1));
    return response;
}

static bool run_presets(struct ui *ui, struct color_picker *picker, SDL_Rect box)
{
    bool chosen = false;
    int pitch = (box.w + px(ui, 4)) / PRESETS_PER_ROW;
    for (int i = 0; i < (int)COUNT_OF(presets); i++) {
        SDL_Rect swatch = {box.x + i % PRESETS_PER_ROW * pitch, box.y + i / PRESETS_PER_ROW * pitch,
                           pitch - px(ui, 4), pitch - px(ui, 4)};
        struct ui_response response = ui_interact(ui, ui_id_of(&presets[i], "preset"), swatch);
        paint_framed_box(ui->painter, swatch, px(ui, 4), 1,
                         response.hovered ? COLOR_TEXT : COLOR_BORDER, presets[i]);
        if (response.clicked) {
            *picker = color_picker_of(presets[i], picker->anchor);
            chosen = true;
        }
    }
    return chosen;
}

enum pick_state ui_color_picker(struct ui *ui, struct color_picker *picker)
{
    int pad = px(ui, PAD_POINTS);
    SDL_Rect box = ui_popup_place(
        ui, picker->anchor, px(ui, WIDTH_POINTS) + 2 * pad,
        px(ui, SQUARE_POINTS + HUE_POINTS + 2.0 * WIDTH_POINTS / PRESETS_PER_ROW) + 4 * pad);
    bool dismissed = ui->events.key == SDLK_ESCAPE || ui->events.key == SDLK_RETURN ||
                     (ui->events.clicks > 0 && !ui_points_at(ui, box));
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    struct ui_response square = run_square(ui, picker, cut_top(&box, px(ui, SQUARE_POINTS)));
    cut_top(&box, pad);
    struct ui_response hues = run_hues(ui, picker, cut_top(&box, px(ui, HUE_POINTS)));
    cut_top(&box, pad);
    bool is_moving = square.held || hues.held;
    if (run_presets(ui, picker, box) || (is_moving && ui->events.released)) {
        return PICK_CHOSEN;
    }
    return dismissed ? PICK_DISMISSED : is_moving ? PICK_MOVING : PICK_IDLE;
}
