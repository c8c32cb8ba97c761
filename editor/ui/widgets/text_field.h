/* A line of text to edit. Tab goes from field to field in the order in which they are drawn. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_TEXT_FIELD_H
#define CUELIGHT_EDITOR_UI_WIDGETS_TEXT_FIELD_H

#include "editor/ui/widgets/ui.h"

struct text_field {
    ui_id id;
    SDL_Rect box;
    int indent, outdent; /* pixels kept free at each end, for what the caller draws there */
    const char *value, *placeholder;
    bool is_wrong;
};

struct typing {
    enum { TEXT_IDLE, TEXT_TYPING, TEXT_ENTERED, TEXT_LEFT } state;
    const char *text; /* what is typed; until the next frame */
};

/* After Enter it keeps the focus, so that a wrong value can be mended: call `ui_blur` if it is
 * good. */
struct typing ui_text_field(struct ui *ui, struct text_field field);

void ui_blur(struct ui *ui);

#endif
