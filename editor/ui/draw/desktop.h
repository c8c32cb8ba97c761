/* What the desktop wants and SDL does not tell. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_DESKTOP_H
#define CUELIGHT_EDITOR_UI_DRAW_DESKTOP_H

/*
 * The scale that an X11 desktop is set to: 1 for 96 dots an inch, in steps of a quarter. X11
 * measures windows in pixels, so there the layout has to grow by itself.
 */
double desktop_x11_scale(void);

#endif
