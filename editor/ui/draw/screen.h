/* A resizable window with its painter and type, kept sharp on a screen of any density. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_SCREEN_H
#define CUELIGHT_EDITOR_UI_DRAW_SCREEN_H

#include "editor/ui/draw/font.h"

struct screen {
    SDL_Window *window;
    struct painter painter;
    struct fonts fonts;
    int width, height; /* in pixels */
    double desktop_scale;
    double pixels_per_unit; /* of the pointer's positions */
};

/* The sizes are in points. Close it whether or not this succeeds. */
bool screen_open(struct screen *screen, SDL_Point usual_size, SDL_Point min_size,
                 struct error *error);
void screen_close(struct screen *screen);

/* Around each frame. Beginning takes up a change of size or density. */
bool screen_begin(struct screen *screen, struct error *error);
bool screen_end(struct screen *screen, struct error *error);

/* From an event's position. */
SDL_Point screen_point(const struct screen *screen, int x, int y);

#endif
