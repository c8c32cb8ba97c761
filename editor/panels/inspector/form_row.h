/* One row of the inspector: a label, the control that suits the field, and what is wrong with
 * it. */
#ifndef CUELIGHT_EDITOR_PANELS_INSPECTOR_FORM_ROW_H
#define CUELIGHT_EDITOR_PANELS_INSPECTOR_FORM_ROW_H

#include "editor/actions/field_ref.h"

/* All of these take their height off the top of `rest`. */

/* Returns the box for the control. */
SDL_Rect form_label(struct ui *ui, SDL_Rect *rest, const char *text, const char *help);

void form_scalar(struct editor_ui *editor, SDL_Rect *rest, struct slot slot);

/* A list of scalars. */
void form_list(struct editor_ui *editor, SDL_Rect *rest, struct slot list);

/* What the compiler has said of that very node. */
void form_problems(struct ui *ui, struct session *session, SDL_Rect *rest, const struct node *node);

#endif
