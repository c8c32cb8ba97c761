/* Runs the editor's user interface one frame at a time, on any renderer. */
#ifndef CUELIGHT_EDITOR_WINDOW_EDITOR_FRAME_H
#define CUELIGHT_EDITOR_WINDOW_EDITOR_FRAME_H

#include "editor/actions/editor_ui.h"

/* The editor must not be moved afterwards. Call `editor_ui_close` before destroying the renderer.
 */
void editor_ui_open(struct editor_ui *editor, connector *connect, struct sound_choice sound);
void editor_ui_close(struct editor_ui *editor);

/* Handles the events in `editor->ui`, and draws one frame. */
void editor_ui_frame(struct editor_ui *editor, struct fonts *fonts, SDL_Rect window,
                     int64_t now_us);

#endif
