/* Importing other programs' files, and exporting for them. */
#ifndef CUELIGHT_EDITOR_ACTIONS_IMPORT_EXPORT_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_IMPORT_EXPORT_ACTIONS_H

#include "editor/actions/editor_ui.h"

action_fn import_show, export_show;

/* Marks join the present show. Anything else takes its place, after the questions that apply. */
void import_path(struct editor_ui *editor, const char *path);

#endif
