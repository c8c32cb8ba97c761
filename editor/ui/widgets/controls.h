/*
 * Buttons and other simple controls. Each returns true, or the choice, in the frame when it is
 * clicked.
 */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_CONTROLS_H
#define CUELIGHT_EDITOR_UI_WIDGETS_CONTROLS_H

#include "editor/ui/widgets/ui.h"

enum button_style { BUTTON_PLAIN, BUTTON_QUIET, BUTTON_ACCENT, BUTTON_SELECTED };

/* `owner` and `text` together form the widget's id. `tooltip` may be NULL. */
bool ui_button(struct ui *ui, const void *owner, SDL_Rect box, enum button_style style,
               const char *text, const char *tooltip);
int ui_button_width(const struct ui *ui, const char *text);

/* A toggle button with an indicator light. */
bool ui_switch(struct ui *ui, SDL_Rect box, const char *text, bool is_on, const char *tooltip);

/* Shows a value. When it returns true, the caller opens a menu of choices. */
bool ui_dropdown(struct ui *ui, ui_id id, SDL_Rect box, const char *text, uint32_t color);

/* A row of exclusive options. Returns the index of the clicked one, or -1. */
int ui_segments(struct ui *ui, ui_id id, SDL_Rect box, const char *const *texts, int count,
                int chosen);

/* The scroll position of a view, and the length of its content. */
struct scroll {
    int offset, length; /* in pixels; the caller keeps `length` up to date */
};

/*
 * Handles the wheel, and the scrollbar at the right of `box`. Call it before the content, and
 * `ui_scroll_paint` after.
 */
void ui_scroll(struct ui *ui, struct scroll *scroll, SDL_Rect box);
void ui_scroll_paint(struct ui *ui, const struct scroll *scroll, SDL_Rect box);

/* Scrolls just far enough to bring `box`, in current screen coordinates, inside `view`. */
void scroll_reveal(struct scroll *scroll, SDL_Rect box, SDL_Rect view);

/* Draws the background of a menu or dialog. */
void ui_popup_paint(struct ui *ui, SDL_Rect box);

/* Returns a box of the given size inside the window: below `anchor` if it fits, else above. */
SDL_Rect ui_popup_place(const struct ui *ui, SDL_Rect anchor, int width, int height);

#endif
