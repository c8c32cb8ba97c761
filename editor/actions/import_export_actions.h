/* Import from, and export to, other programs' file formats. */
#ifndef CUELIGHT_EDITOR_ACTIONS_IMPORT_EXPORT_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_IMPORT_EXPORT_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn import_show, export_show;

/*
 * Adds the marks of a timing file to the current show. Any other file replaces the show, after the
 * usual confirmations.
 */
void import_path(struct editor_ui *editor, const char *path);

#endif
