#include "editor/ui/draw/screen.h"

#include "editor/ui/draw/desktop.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

/* Without a display, SDL falls back to an invisible driver. That counts as a failure here. */
static bool start_video(struct error *error)
{
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    if (started && !SDL_getenv("SDL_VIDEODRIVER")) {
        const char *driver = SDL_GetCurrentVideoDriver();
        started = strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0;
    }
    return started ||
           FAIL(error,
                "there is no display for a window; `cuelight render` draws a picture without one");
}

bool screen_open(struct screen *screen, SDL_Point default_size, SDL_Point min_size,
                 struct error *error)
{
    *screen = (struct screen){.pixels_per_unit = 1};
    if (!start_video(error)) {
        return false;
    }
    double density = strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0 ? desktop_x11_scale() : 1;
    screen->desktop_scale = density;
    SDL_Rect room;
    if (SDL_GetDisplayUsableBounds(0, &room) != 0) {
        room = (SDL_Rect){0, 0, default_size.x, default_size.y};
    }
    /*
     * Hidden until it is set up: creating a renderer may recreate it, and setting a minimum size
     * moves it.
     */
    screen->window =
        SDL_CreateWindow("Cuelight", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                         (int)fmin(default_size.x * density, room.w * 0.95),
                         (int)fmin(default_size.y * density, room.h * 0.9),
                         SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    screen->painter.renderer =
        screen->window ? SDL_CreateRenderer(screen->window, -1, SDL_RENDERER_PRESENTVSYNC) : NULL;
    if (!screen->painter.renderer) {
        return FAIL(error, "cannot open a window: %s", SDL_GetError());
    }
    SDL_SetWindowMinimumSize(screen->window, (int)(min_size.x * density),
                             (int)(min_size.y * density));
    SDL_ShowWindow(screen->window);
    return true;
}

void screen_close(struct screen *screen)
{
    fonts_close(&screen->fonts);
    painter_free(&screen->painter);
    if (screen->painter.renderer) {
        SDL_DestroyRenderer(screen->painter.renderer);
    }
    if (screen->window) {
        SDL_DestroyWindow(screen->window);
    }
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
}

bool screen_begin(struct screen *screen, struct error *error)
{
    int width_in_units;
    SDL_GetWindowSize(screen->window, &width_in_units, NULL);
    if (SDL_GetRendererOutputSize(screen->painter.renderer, &screen->width, &screen->height) != 0) {
        return FAIL(error, "cannot measure the window: %s", SDL_GetError());
    }
    screen->pixels_per_unit = (double)screen->width / MAX(1, width_in_units);
    double density = screen->pixels_per_unit * screen->desktop_scale;
    if (fabs(density - screen->painter.density) < 0.05) {
        return true;
    }
    screen->painter.density = density;
    fonts_close(&screen->fonts);
    return fonts_open(&screen->fonts, &screen->painter, error);
}

bool screen_end(struct screen *screen, struct error *error)
{
    SDL_RenderPresent(screen->painter.renderer);
    return !screen->painter.failed || FAIL(error, "cannot draw in the window: %s", SDL_GetError());
}

SDL_Point screen_point(const struct screen *screen, int x, int y)
{
    return (SDL_Point){(int)(x * screen->pixels_per_unit), (int)(y * screen->pixels_per_unit)};
}
