/* A resizable window with a painter and fonts, scaled to the display's pixel density. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_SCREEN_H
#define CUELIGHT_EDITOR_UI_DRAW_SCREEN_H

#include "editor/ui/draw/font.h"

struct screen {
    SDL_Window *window;
    struct painter painter;
    struct fonts fonts;
    int width, height; /* in pixels */
    double desktop_scale;
    double pixels_per_unit; /* converts event coordinates to pixels */
};

/* The sizes are in points. Call `screen_close` even on failure. */
bool screen_open(struct screen *screen, SDL_Point default_size, SDL_Point min_size,
                 struct error *error);
void screen_close(struct screen *screen);

/*
 * Call these before and after drawing a frame. `screen_begin` handles changes of size and density.
 */
bool screen_begin(struct screen *screen, struct error *error);
bool screen_end(struct screen *screen, struct error *error);

/* Converts an event's coordinates to pixels. */
SDL_Point screen_point(const struct screen *screen, int x, int y);

#endif
