/* Desktop settings that SDL does not report. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_DESKTOP_H
#define CUELIGHT_EDITOR_UI_DRAW_DESKTOP_H

#include "base/text.h"

/*
 * Returns the X11 desktop's scale factor, in steps of 0.25; 1 is 96 dpi. X11 measures windows in
 * pixels, so the application has to scale its own layout.
 */
double desktop_x11_scale(void);

/* Returns the focused window in the desktop portal's notation, or "" if that is not known. */
struct short_string desktop_window_handle(void);

#endif
