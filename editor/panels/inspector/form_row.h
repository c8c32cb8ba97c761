/* Inspector rows. Each has a label, a control that suits the field, and the field's problems. */
#ifndef CUELIGHT_EDITOR_PANELS_INSPECTOR_FORM_ROW_H
#define CUELIGHT_EDITOR_PANELS_INSPECTOR_FORM_ROW_H

#include "editor/actions/field_ref.h"

/* Each function removes the height that it uses from the top of `rest`. */

/* Draws a label, and returns the box for its control. */
SDL_Rect form_label(struct ui *ui, SDL_Rect *rest, const char *text, const char *help);

void form_scalar(struct editor_ui *editor, SDL_Rect *rest, struct field_ref ref);

/* Returns whether a list is edited on the ruler, so that `form_list` shows only its length. */
bool form_only_counts(const struct field *list);

/* Edits a list of scalars. */
void form_list(struct editor_ui *editor, SDL_Rect *rest, struct field_ref list);

/* Shows the errors and warnings for this node, without those of its children. */
void form_problems(struct ui *ui, const struct problems *problems, SDL_Rect *rest,
                   const struct node *node);

#endif
