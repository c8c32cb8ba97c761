/* Reads and edits the value that a `struct field_ref` refers to, and opens popups to choose one. */
#ifndef CUELIGHT_EDITOR_ACTIONS_FIELD_REF_H
#define CUELIGHT_EDITOR_ACTIONS_FIELD_REF_H

#include "editor/actions/editor_ui.h"

/* Returns the field's description. For a list item, that is the one field of the item schema. */
const struct field *field_ref_field(struct field_ref ref);

/* Returns the value's node, or NULL if the document does not set it. */
struct node *field_ref_node(struct field_ref ref);

/* Returns the value as written, or the field's default. */
struct short_string field_ref_text(struct field_ref ref);

/* Returns whether another selected object has this field with a different value. */
bool field_ref_is_mixed(struct editor_ui *editor, struct field_ref ref);

/* Returns the id of the field's control. */
ui_id field_ref_id(struct field_ref ref);

/* Returns the number of items in a list field, or in its default. */
size_t field_ref_item_count(struct field_ref list);

/* Checks whether `text` is a valid value. Empty text is valid for an optional field. */
bool field_ref_validate(const struct session *session, struct field_ref ref, const char *text,
                        struct error *error);

/*
 * Sets the value, and leaves the edit pending. Empty text removes the value, and an item number
 * past the end appends an item. Setting a field of the primary selection sets it in every selected
 * object that has that field, except that a start moves the cues together.
 */
void field_ref_edit(struct session *session, struct field_ref ref, const char *text);

/* Copies a list of the primary selection to the other selected cues that have that field. */
void field_ref_copy_list(struct session *session, struct field_ref list);

/* Like `field_ref_edit`, and commits the edit as one undo step. */
void field_ref_commit(struct editor_ui *editor, struct field_ref ref, const char *text);

#endif
