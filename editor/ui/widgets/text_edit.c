#include "editor/ui/widgets/text_edit.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

static bool is_in_word(char byte)
{
    return byte & 0x80 || isalnum((unsigned char)byte);
}

void text_edit_start(struct text_edit *edit, const char *text)
{
    *edit = (struct text_edit){0};
    text_edit_insert(edit, text);
    edit->anchor = 0;
}

void text_edit_insert(struct text_edit *edit, const char *text)
{
    size_t start = MIN(edit->caret, edit->anchor);
    size_t end = MAX(edit->caret, edit->anchor);
    size_t rest = strlen(edit->text + end) + 1;
    size_t length = strnlen(text, sizeof edit->text - start - rest);
    while (length > 0 && continues_character(text[length])) {
        length--;
    }
    memmove(edit->text + start + length, edit->text + end, rest);
    for (size_t i = 0; i < length; i++) {
        edit->text[start + i] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    }
    edit->caret = edit->anchor = start + length;
}

size_t text_edit_neighbour(const struct text_edit *edit, size_t from, bool forward, bool by_word)
{
    const char *text = edit->text;
    for (bool has_met_word = false; forward ? text[from] != '\0' : from > 0;) {
        bool in_word = is_in_word(text[forward ? from : from - 1]);
        if (has_met_word && !in_word) {
            break;
        }
        has_met_word |= in_word;
        from = forward ? from + 1 : from - 1;
        if (!by_word && !continues_character(text[from])) {
            break;
        }
    }
    return from;
}

void text_edit_move_caret(struct text_edit *edit, size_t to, bool selecting)
{
    edit->caret = to;
    edit->anchor = selecting ? edit->anchor : to;
}

void text_edit_erase(struct text_edit *edit, bool forward, bool by_word)
{
    if (edit->caret == edit->anchor) {
        edit->caret = text_edit_neighbour(edit, edit->caret, forward, by_word);
    }
    text_edit_insert(edit, "");
}

void text_edit_selected(const struct text_edit *edit, char *copy)
{
    size_t start = MIN(edit->caret, edit->anchor);
    size_t length = MAX(edit->caret, edit->anchor) - start;
    memcpy(copy, edit->text + start, length);
    copy[length] = '\0';
}
