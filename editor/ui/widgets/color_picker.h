/* Picks a colour by hue, saturation and brightness, or from a few good ones. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_COLOR_PICKER_H
#define CUELIGHT_EDITOR_UI_WIDGETS_COLOR_PICKER_H

#include "editor/ui/widgets/controls.h"

/* It keeps a hue of its own, which grey would lose. */
struct color_picker {
    SDL_Rect anchor;
    double hue, saturation, brightness;
};

struct color_picker color_picker_of(uint32_t color, SDL_Rect anchor);
uint32_t color_picker_color(const struct color_picker *picker);

enum picking { PICK_IDLE, PICK_MOVING, PICK_CHOSEN, PICK_DISMISSED };

enum picking ui_color_picker(struct ui *ui, struct color_picker *picker);

#endif
