/* Runs the whole editor on a surface in memory, with a fake clock. */
#ifndef CUELIGHT_TESTS_SUPPORT_UI_HARNESS_H
#define CUELIGHT_TESTS_SUPPORT_UI_HARNESS_H

#include "editor/window/editor_frame.h"

struct ui_harness {
    SDL_Surface *surface;
    struct painter painter;
    struct fonts fonts;
    struct editor_ui editor;
    int64_t now_us;
};

/* Opens and compiles a copy of a show, so that a save cannot overwrite the original. */
struct ui_harness *ui_harness_open(const char *path, int width, int height, connector *connect);
void ui_harness_close(struct ui_harness *harness);

/* Advances the clock, and runs one frame with these events. */
void ui_harness_frame(struct ui_harness *harness, struct ui_events events);

/* Waits for the background compile, and then runs one frame. */
void ui_harness_wait_for_compile(struct ui_harness *harness);

void ui_harness_key(struct ui_harness *harness, SDL_Keycode key, unsigned modifiers);
void ui_harness_type(struct ui_harness *harness, const char *text);
void ui_harness_click(struct ui_harness *harness, SDL_Point at);
void ui_harness_double_click(struct ui_harness *harness, SDL_Point at);
void ui_harness_drag(struct ui_harness *harness, SDL_Point from, SDL_Point to);

#endif
