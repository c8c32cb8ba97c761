/* A popup that picks a colour by hue, saturation and brightness, or from presets. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_COLOR_PICKER_H
#define CUELIGHT_EDITOR_UI_WIDGETS_COLOR_PICKER_H

#include "editor/ui/widgets/controls.h"

/* Stores HSV rather than RGB, so that the hue is not lost at grey. */
struct color_picker {
    SDL_Rect anchor;
    double hue, saturation, brightness;
};

struct color_picker color_picker_of(uint32_t color, SDL_Rect anchor);
uint32_t color_picker_color(const struct color_picker *picker);

enum pick_state { PICK_IDLE, PICK_MOVING, PICK_CHOSEN, PICK_DISMISSED };

enum pick_state ui_color_picker(struct ui *ui, struct color_picker *picker);

#endif
