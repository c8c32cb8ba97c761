/* Buttons and their kin. Each returns true, or the choice, in the frame in which it is clicked. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_CONTROLS_H
#define CUELIGHT_EDITOR_UI_WIDGETS_CONTROLS_H

#include "editor/ui/widgets/ui.h"

enum button_style { BUTTON_PLAIN, BUTTON_QUIET, BUTTON_ACCENT, BUTTON_CHOSEN };

/* `thing` and the text together name it. `tip` may be NULL. */
bool ui_button(struct ui *ui, const void *thing, SDL_Rect box, enum button_style style,
               const char *text, const char *tip);
int ui_button_width(const struct ui *ui, const char *text);

/* A button with a lamp. */
bool ui_switch(struct ui *ui, SDL_Rect box, const char *text, bool is_on, const char *tip);

/* Shows a value, and asks for a menu of others. */
bool ui_dropdown(struct ui *ui, ui_id id, SDL_Rect box, const char *text, uint32_t color);

/* Side by side; -1 where none is clicked. */
int ui_segments(struct ui *ui, ui_id id, SDL_Rect box, const char *const *texts, int count,
                int chosen);

/* The position of a view within something longer. */
struct scroll {
    int offset, length; /* in pixels; the caller keeps `length` up to date */
};

/* Takes the wheel, and the bar at the box's right edge. Call it first, and paint the bar last. */
void ui_scroll(struct ui *ui, struct scroll *scroll, SDL_Rect box);
void ui_scroll_paint(struct ui *ui, const struct scroll *scroll, SDL_Rect box);

/* Moves just far enough that a box, as it is now drawn, lies within the view. */
void scroll_reveal(struct scroll *scroll, SDL_Rect box, SDL_Rect view);

/* The ground of a menu or a dialog. */
void ui_popup_paint(struct ui *ui, SDL_Rect box);

/* A box of that size under `anchor`, or else above it, and within the window. */
SDL_Rect ui_popup_place(const struct ui *ui, SDL_Rect anchor, int width, int height);

#endif
