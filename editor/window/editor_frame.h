/* One frame of the editor, on any renderer. */
#ifndef CUELIGHT_EDITOR_WINDOW_EDITOR_FRAME_H
#define CUELIGHT_EDITOR_WINDOW_EDITOR_FRAME_H

#include "editor/actions/editor_ui.h"

/* It must stay where it is. Close it either way, and before its renderer. */
bool editor_ui_open(struct editor_ui *editor, connector *connect, struct sound_choice sound,
                    struct error *error);
void editor_ui_close(struct editor_ui *editor);

/* Takes `desk->ui`'s events, and draws. */
void editor_ui_frame(struct editor_ui *editor, struct fonts *fonts, SDL_Rect window,
                     int64_t now_us);

#endif
