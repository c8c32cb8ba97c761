/* Reading and changing the value in a slot, and the popups that choose one. */
#ifndef CUELIGHT_EDITOR_ACTIONS_FIELD_REF_H
#define CUELIGHT_EDITOR_ACTIONS_FIELD_REF_H

#include "editor/actions/editor_ui.h"

/* For an item, the one field of the list's items. */
const struct field *slot_field(struct slot slot);

/* Where it is written, or NULL. */
struct node *slot_node(struct slot slot);

/* As written, or else the default. */
struct short_string slot_text(struct slot slot);
size_t slot_item_count(struct slot list);

/* An empty text is good for a field that may be left out. */
bool slot_takes(const struct session *session, struct slot slot, const char *text,
                struct error *error);

/*
 * Pending edits. An empty text takes the value out, and an item past the last is added. A field of
 * the main selected object changes in all selected objects that have it.
 */
void slot_put(struct session *session, struct slot slot, const char *text);

/* The same, as one step. */
void slot_set(struct session *session, struct slot slot, const char *text);

/* False where the text is no colour. */
bool color_of_text(const char *text, uint32_t *color);

void slot_ask_choice(struct editor_ui *editor, struct slot slot, SDL_Rect anchor);
void slot_ask_color(struct overlay *overlay, struct ui *ui, struct slot slot, SDL_Rect anchor);
void slot_ask_palette(struct overlay *overlay, struct ui *ui, struct slot list, SDL_Rect anchor);
void slot_ask_file(struct editor_ui *editor, struct slot slot);

#endif
