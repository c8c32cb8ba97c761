/* What a number has in the inspector besides its text: a slider, a label to drag, and a curve. */
#ifndef CUELIGHT_EDITOR_PANELS_INSPECTOR_NUMBER_ROW_H
#define CUELIGHT_EDITOR_PANELS_INSPECTOR_NUMBER_ROW_H

#include "editor/actions/field_ref.h"

/*
 * Takes the room that it needs from `box`, and none for a field of another kind. Returns false if a
 * curve sets the field, so that there is no text to show.
 */
bool number_row_run(struct editor_ui *editor, struct field_ref ref, SDL_Rect label, SDL_Rect *box);

#endif
