/* Opening, saving and closing, with the questions that keep edits from being lost. */
#ifndef CUELIGHT_EDITOR_ACTIONS_FILE_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_FILE_ACTIONS_H

#include "editor/actions/editor_ui.h"

#define AUDIO_EXTENSIONS ".wav .flac .ogg .opus .mp3 .oga .aif .aiff"
#define PHOTO_EXTENSIONS ".jpg .jpeg .png"

action_fn new_show, open_show, save_show, save_show_as, close_show, quit_editor;

/* Runs `then` with the path in `postponed_path`, once the present show's changes are saved or given
 * up. */
void replace_show(struct editor_ui *editor, const char *path, action_fn *then);

/* Runs `write` with the path in `saving_path`, asking first where another file is there. */
void write_after_asking(struct editor_ui *editor, const char *path, action_fn *write);

/* Takes the document over, in the place of the present one. */
void take_up_show(struct editor_ui *editor, struct document *document, const struct origin *origin);

/* They ask first, if the present show has changes. */
void open_path(struct editor_ui *editor, const char *path);
void open_example(struct editor_ui *editor, const char *path);

/* Without asking. Where a crash has left edits to it, they are offered. */
bool open_at_once(struct editor_ui *editor, const char *path, struct error *error);

/* Of the show at an absolute path, or with NULL, of any. */
void offer_recovery(struct editor_ui *editor, const char *path);

#endif
