/* A one-line text field. Tab moves between fields in drawing order. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_TEXT_FIELD_H
#define CUELIGHT_EDITOR_UI_WIDGETS_TEXT_FIELD_H

#include "editor/ui/widgets/ui.h"

struct text_field {
    ui_id id;
    SDL_Rect box;
    int left_inset, right_inset; /* pixels reserved at each end for the caller to draw in */
    const char *value, *placeholder;
    bool is_invalid;
};

struct typing {
    enum { TEXT_IDLE, TEXT_TYPING, TEXT_ENTERED, TEXT_LEFT } state;
    const char *text; /* valid until the next frame */
};

/*
 * The field keeps the focus after Enter, so that an invalid value can be corrected. Call `ui_blur`
 * if the value is valid.
 */
struct typing ui_text_field(struct ui *ui, struct text_field field);

/* Removes the keyboard focus, and discards the text being typed. */
void ui_blur(struct ui *ui);

#endif
