#include "editor/ui/draw/desktop.h"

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
