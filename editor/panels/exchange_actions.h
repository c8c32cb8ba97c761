/* Importing other programs' files, and exporting for them. */
#ifndef CUELIGHT_EDITOR_PANELS_EXCHANGE_ACTIONS_H
#define CUELIGHT_EDITOR_PANELS_EXCHANGE_ACTIONS_H

#include "editor/panels/desk.h"

desk_action import_show, export_show;

/* Marks join the present show. Anything else takes its place, after the questions that apply. */
void import_path(struct desk *desk, const char *path);

#endif
