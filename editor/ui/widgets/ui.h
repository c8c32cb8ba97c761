/*
 * An immediate-mode user interface. In every frame the panels call widget functions, which handle
 * that frame's input and draw themselves. A press goes to the first widget that tests for it, so
 * run small widgets before the ones behind them.
 */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_UI_H
#define CUELIGHT_EDITOR_UI_WIDGETS_UI_H

#include "base/text.h"
#include "editor/ui/draw/font.h"
#include "editor/ui/draw/theme.h"
#include "editor/ui/widgets/text_edit.h"

/* Identifies a widget across frames. Never 0. */
typedef uint64_t ui_id;

/* Derives an id from an address and a name. */
ui_id ui_id_of(const void *owner, const char *part);

/* Input since the last frame. A widget that consumes a press, a key or the wheel clears it. */
struct ui_events {
    int clicks; /* 1 for a left press, 2 for a double click */
    bool released, right_clicked;
    SDL_FPoint wheel;
    SDL_Keycode key;
    char typed[SDL_TEXTINPUTEVENT_TEXT_SIZE];
};

struct ui {
    struct fonts *fonts;
    struct painter *painter;
    SDL_Rect window, clip;
    int64_t now_us;

    struct ui_events events;
    SDL_Point pointer, pressed_at;
    unsigned modifiers; /* KMOD_... */
    bool is_middle_down;
    bool is_covered; /* an overlay is open, and gets all input */

    ui_id held;
    bool has_dragged;

    struct focus {
        ui_id id, previous; /* `previous` is the field before it, for Shift+Tab */
        SDL_Rect box;
        bool was_drawn;
        struct text_edit edit;
    } focus, leaving;
    enum { TAB_NONE, TAB_AFTER_LEAVING, TAB_TO_NEXT } tab;
    ui_id wanted_focus, last_field;

    struct short_string tooltip; /* for the widget under the pointer */
    int64_t still_since_us;
    SDL_SystemCursor cursor;
    bool wants_frame; /* an animation needs another frame */
};

/* Call these at the start and end of every frame. */
void ui_begin(struct ui *ui);
void ui_end(struct ui *ui);

/* Returns when the next frame is due if there is no input, or INT64_MAX for never. */
int64_t ui_next_frame_us(const struct ui *ui);

/* Converts points to pixels. */
static inline int px(const struct ui *ui, double points)
{
    return painter_pixels(ui->painter, points);
}

/* Restricts drawing and input to `box`. Returns the previous clip, to pass to `ui_unclip`. */
SDL_Rect ui_clip(struct ui *ui, SDL_Rect box);
void ui_unclip(struct ui *ui, SDL_Rect before);

/* Returns whether the pointer is in the visible part of `box`, with no overlay above it. */
bool ui_points_at(const struct ui *ui, SDL_Rect box);

struct ui_response {
    bool hovered;
    bool pressed, double_clicked; /* in this frame */
    bool held;
    bool dragging;         /* held and moved; also true in the frame of the drop */
    bool dropped, clicked; /* released after a drag; released on the widget without one */
    bool right_clicked;
};

/* Returns what the pointer did to a widget in this frame, and consumes any press on it. */
struct ui_response ui_interact(struct ui *ui, ui_id id, SDL_Rect box);

/* Sets a tooltip, which appears once the pointer has rested on `box`. `text` may be NULL. */
void ui_tooltip(struct ui *ui, SDL_Rect box, const char *text);

void ui_label(struct ui *ui, SDL_Rect box, enum font_style style, uint32_t color, const char *text);

/*
 * Wraps text to the width of `box`, and removes its height from the top. Draws it only if `paints`.
 */
void ui_paragraph(struct ui *ui, SDL_Rect *box, struct label label, bool paints);
int ui_paragraph_height(struct ui *ui, int width, struct label label);

#endif
