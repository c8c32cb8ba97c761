/* Opening, saving and closing, with the questions that keep edits from being lost. */
#ifndef CUELIGHT_EDITOR_PANELS_FILE_ACTIONS_H
#define CUELIGHT_EDITOR_PANELS_FILE_ACTIONS_H

#include "editor/panels/desk.h"

#define AUDIO_EXTENSIONS ".wav .flac .ogg .opus .mp3 .oga .aif .aiff"
#define PHOTO_EXTENSIONS ".jpg .jpeg .png"

desk_action new_show, open_show, save_show, save_show_as, close_show, quit_editor, export_stream;

/* They ask first, if the present show has changes. */
void open_path(struct desk *desk, const char *path);
void open_example(struct desk *desk, const char *path);

/* Without asking. Where a crash has left edits to it, they are offered. */
bool open_at_once(struct desk *desk, const char *path, struct error *error);

/* Of the show at an absolute path, or with NULL, of any. */
void offer_recovery(struct desk *desk, const char *path);

#endif
