/* A show's audio, its beats and its photograph. */
#ifndef CUELIGHT_EDITOR_PANELS_MEDIA_ACTIONS_H
#define CUELIGHT_EDITOR_PANELS_MEDIA_ACTIONS_H

#include "editor/panels/desk.h"

desk_action choose_audio, choose_photo, find_beats;

/* A show is opened; audio or a photo goes into the present show, or a new one. */
void take_dropped_file(struct desk *desk, const char *path);

#endif
