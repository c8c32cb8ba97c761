#include "editor/ui/draw/desktop.h"

#include <SDL.h>
#include <SDL_syswm.h>
#include <X11/Xlib.h>
#include <math.h>
#include <stdlib.h>

/*
 * Xft.dpi is the user's setting. SDL uses the monitor's reported size instead, which is often
 * wrong.
 */
double desktop_x11_scale(void)
{
    Display *display = XOpenDisplay(NULL);
    if (!display) {
        return 1;
    }
    const char *setting = XGetDefault(display, "Xft", "dpi");
    double scale = setting ? round(strtod(setting, NULL) / 24) / 4 : 1;
    XCloseDisplay(display);
    return fmax(1, fmin(scale, 4));
}

struct short_string desktop_window_handle(void)
{
    SDL_Window *window = SDL_GetKeyboardFocus();
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    return window && SDL_GetWindowWMInfo(window, &system) && system.subsystem == SDL_SYSWM_X11
               ? format_text("x11:%lx", system.info.x11.window)
               : (struct short_string){0};
}
