/* Text as people save it: UTF-8 with or without a mark, UTF-16, UTF-32 or a code page, with any
 * line ends. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_TEXT_FILE_H
#define CUELIGHT_FORMATS_DOCUMENT_TEXT_FILE_H

#include "base/bytes.h"
#include "base/text.h"

/* Start it zeroed; the owner frees `bytes`. */
struct text_file {
    struct bytes bytes; /* terminated UTF-8, with no mark, and with LF */
    bool is_guessed;    /* nothing said what it is, and it is not UTF-8, so it was taken for
                           Windows-1252 */
};

#define GUESSED_TEXT_WARNING                                                                       \
    "this is not UTF-8, so it is read as Windows-1252; if a name looks wrong, save it as UTF-8"

bool text_file_read(const char *path, size_t size_limit, struct text_file *text,
                    struct error *error);

/* How far it is valid UTF-8, with no NUL. */
size_t utf8_valid_length(const char *text, size_t size);

/* Of a place in a text, from 1. */
unsigned text_line_of(const char *text, const char *at);

/* A short text from a binary file, as UTF-8 or else as Latin-1. */
struct short_string phrase_from_foreign(const char *text, size_t size);

#endif
