/*
 * An immediate-mode interface. Each frame, the panels call widgets, which take that frame's input
 * and draw themselves. A press goes to the first widget that asks for it, so ask for the small ones
 * first.
 */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_UI_H
#define CUELIGHT_EDITOR_UI_WIDGETS_UI_H

#include "base/text.h"
#include "editor/ui/draw/font.h"
#include "editor/ui/draw/theme.h"
#include "editor/ui/widgets/text_edit.h"

/* Names a widget from frame to frame. Never 0. */
typedef uint64_t ui_id;
ui_id ui_id_of(const void *thing, const char *part);

/* What happened since the last frame. A widget that uses a press, a key or the wheel clears it. */
struct ui_events {
    int clicks; /* 1 for a press of the left button, 2 for a second one */
    bool released, asked_menu;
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
    bool is_covered;    /* by something that is drawn later, and takes all input */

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

    struct short_string tip; /* of what the pointer is on */
    int64_t still_since_us;
    SDL_SystemCursor cursor;
    bool wants_frame; /* something is moving by itself */
};

void ui_begin(struct ui *ui);
void ui_end(struct ui *ui);

/* When a frame is next needed if nothing happens; INT64_MAX for never. */
int64_t ui_next_frame_us(const struct ui *ui);

/* Points to pixels. */
static inline int px(const struct ui *ui, double points)
{
    return painter_pixels(ui->painter, points);
}

/* Narrows drawing and input to a box. It returns what `ui_unclip` needs. */
SDL_Rect ui_clip(struct ui *ui, SDL_Rect box);
void ui_unclip(struct ui *ui, SDL_Rect before);

bool ui_points_at(const struct ui *ui, SDL_Rect box);

struct touch {
    bool hovered;
    bool pressed, doubled; /* in this frame */
    bool held;
    bool dragging;         /* held, and moved since the press; also in the frame that drops it */
    bool dropped, clicked; /* released after dragging; or without, and on the widget */
    bool asked_menu;
};

struct touch ui_touch(struct ui *ui, ui_id id, SDL_Rect box);

/* Shown once the pointer has rested on the box. */
void ui_tip(struct ui *ui, SDL_Rect box, const char *text);

void ui_label(struct ui *ui, SDL_Rect box, enum font_style style, uint32_t color, const char *text);

/* Breaks a text to the box's width, takes its height off the top, and with `paints`, draws it
 * there. */
void ui_paragraph(struct ui *ui, SDL_Rect *box, struct label label, bool paints);
int ui_paragraph_height(struct ui *ui, int width, struct label label);

#endif
