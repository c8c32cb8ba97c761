/*
 * Reads text files in UTF-8 (with or without a byte order mark), UTF-16, UTF-32 or a code page,
 * with any line endings.
 */
#ifndef CUELIGHT_FORMATS_DOCUMENT_TEXT_FILE_H
#define CUELIGHT_FORMATS_DOCUMENT_TEXT_FILE_H

#include "base/bytes.h"
#include "base/text.h"

/* Zero it before use. The caller frees `bytes`. */
struct text_file {
    struct bytes bytes;       /* NUL-terminated UTF-8 with LF, and no byte order mark */
    bool is_encoding_guessed; /* not UTF-8 and undeclared, so read as Windows-1252 */
};

#define GUESSED_ENCODING_WARNING                                                                   \
    "this is not UTF-8, so it is read as Windows-1252; if a name looks wrong, save it as UTF-8"

bool text_file_read(const char *path, size_t size_limit, struct text_file *text,
                    struct error *error);

/* Returns the length of the longest prefix that is valid UTF-8 and contains no NUL. */
size_t utf8_valid_length(const char *text, size_t size);

/* Returns the line number, from 1, of a position in the text. */
unsigned text_line_of(const char *text, const char *at);

/* Decodes a string from a binary file as UTF-8, or as Latin-1 if it is not valid UTF-8. */
struct short_string decode_utf8_or_latin1(const char *text, size_t size);

#endif
