/* Actions for a show's audio, its analysis and the stage photo. */
#ifndef CUELIGHT_EDITOR_ACTIONS_MEDIA_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_MEDIA_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn choose_audio, choose_photo, find_beats, find_sections, draft_show, cancel_music_job;

/*
 * Opens or imports a dropped show. Adds dropped audio or a photo to the current show, or to a new
 * show if none is open.
 */
void handle_dropped_file(struct editor_ui *editor, const char *path);

#endif
