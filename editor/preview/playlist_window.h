/* A window for an unattended player: its stage, its layers, and its buttons on the keyboard. */
#ifndef CUELIGHT_EDITOR_PREVIEW_PLAYLIST_WINDOW_H
#define CUELIGHT_EDITOR_PREVIEW_PLAYLIST_WINDOW_H

#include "engine/control/show_controller.h"

/* Runs the controller until the window is closed, or `must_stop` returns true. */
bool playlist_window_run(struct show_controller *controller, bool (*must_stop)(void),
                         struct error *error);

#endif
