/* Opening, saving and closing shows, with the confirmations that protect unsaved edits. */
#ifndef CUELIGHT_EDITOR_ACTIONS_FILE_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_FILE_ACTIONS_H

#include "editor/actions/editor_ui.h"

#define AUDIO_EXTENSIONS ".wav .flac .ogg .opus .mp3 .oga .aif .aiff"
#define PHOTO_EXTENSIONS ".jpg .jpeg .png"

action_fn new_show, open_show, save_show, save_show_as, close_show, quit_editor;

/*
 * Stores `path` in `pending_path`, and runs `then` once any unsaved changes have been saved or
 * discarded.
 */
void replace_show(struct editor_ui *editor, const char *path, action_fn *then);

/*
 * Stores `path` in `save_path` and runs `write`. Asks first if that would overwrite another file.
 */
void confirm_and_write(struct editor_ui *editor, const char *path, action_fn *write);

/* Replaces the current show with `document`, and takes ownership of it. */
void set_show(struct editor_ui *editor, struct document *document, const struct origin *origin);

/* These ask first if the current show has unsaved changes. */
void open_path(struct editor_ui *editor, const char *path);
void open_example(struct editor_ui *editor, const char *path);

/*
 * Opens a show without asking about the current one, and offers to recover edits left by a crash.
 */
bool open_without_asking(struct editor_ui *editor, const char *path, struct error *error);

/*
 * Offers to recover unsaved edits to the show at the absolute `path`, or to any show if it is NULL.
 */
void offer_recovery(struct editor_ui *editor, const char *path);

#endif
