/* One frame of the editor, on any renderer. */
#ifndef CUELIGHT_EDITOR_PANELS_DESK_FRAME_H
#define CUELIGHT_EDITOR_PANELS_DESK_FRAME_H

#include "editor/panels/desk.h"

/* It must stay where it is. Close it either way, and before its renderer. */
bool desk_open(struct desk *desk, connector *connect, struct sound_choice sound,
               struct error *error);
void desk_close(struct desk *desk);

/* Takes `desk->ui`'s events, and draws. */
void desk_frame(struct desk *desk, struct typesetter *type, SDL_Rect window, int64_t now_us);

#endif
