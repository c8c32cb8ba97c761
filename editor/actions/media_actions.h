/* A show's audio, its beats and its photograph. */
#ifndef CUELIGHT_EDITOR_ACTIONS_MEDIA_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_MEDIA_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn choose_audio, choose_photo, find_beats;

/* A show is opened; audio or a photo goes into the present show, or a new one. */
void take_dropped_file(struct editor_ui *editor, const char *path);

#endif
