/* An editable line of UTF-8. Positions are byte offsets, always on character boundaries. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_TEXT_EDIT_H
#define CUELIGHT_EDITOR_UI_WIDGETS_TEXT_EDIT_H

#include <stdbool.h>
#include <stddef.h>

struct text_edit {
    char text[1024];
    size_t caret, anchor; /* the selection lies between them */
};

/* Replaces the text, and selects all of it. */
void text_edit_start(struct text_edit *edit, const char *text);

/* Replaces the selection. Line breaks become spaces, and text that does not fit is dropped. */
void text_edit_insert(struct text_edit *edit, const char *text);

/* Returns the position one character, or one word, before or after `from`. */
size_t text_edit_neighbour(const struct text_edit *edit, size_t from, bool forward, bool by_word);

void text_edit_move_caret(struct text_edit *edit, size_t to, bool selecting);

/* Deletes the selection, or one character or word if nothing is selected. */
void text_edit_erase(struct text_edit *edit, bool forward, bool by_word);

/* Copies the selected text. `copy` must be as large as `edit->text`. */
void text_edit_selected(const struct text_edit *edit, char *copy);

#endif
