/* Checks on UTF-8 text. */
#ifndef CUELIGHT_FORMATS_UTF8_H
#define CUELIGHT_FORMATS_UTF8_H

#include <stddef.h>

/* How many bytes from the start are whole characters other than NUL. */
size_t utf8_valid_length(const char *text, size_t size);

/* The length of the byte-order mark that a terminated text starts with: 3 or 0. */
size_t utf8_mark_length(const char *text);

#endif
