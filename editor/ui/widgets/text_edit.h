/* One line of UTF-8 being typed. Positions are in bytes, and always between characters. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_TEXT_EDIT_H
#define CUELIGHT_EDITOR_UI_WIDGETS_TEXT_EDIT_H

#include <stdbool.h>
#include <stddef.h>

struct text_edit {
    char text[1024];
    size_t caret, anchor; /* the selection lies between them */
};

/* With all of it selected. */
void text_edit_start(struct text_edit *edit, const char *text);

/* In place of the selection. Line breaks become spaces, and what does not fit is left out. */
void text_edit_type(struct text_edit *edit, const char *text);

/* The position one character, or one word, before or after another. */
size_t text_edit_beside(const struct text_edit *edit, size_t from, bool forward, bool by_word);

void text_edit_go(struct text_edit *edit, size_t to, bool selecting);

/* The selection, or else as far as `text_edit_beside`. */
void text_edit_erase(struct text_edit *edit, bool forward, bool by_word);

/* `copy` has room for as much as `text`. */
void text_edit_selected(const struct text_edit *edit, char *copy);

#endif
