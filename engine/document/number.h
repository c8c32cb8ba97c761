/* Locale-independent parsing of decimal numbers. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NUMBER_H
#define CUELIGHT_ENGINE_DOCUMENT_NUMBER_H

#include <stdbool.h>

/* Parses a finite number at the start of `text`. Returns the rest of the text, or NULL. */
const char *number_scan(const char *text, double *value);

/* Returns true, and sets `value`, if the whole of `text` is a finite number. */
bool number_parse(const char *text, double *value);

#endif
