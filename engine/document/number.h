/* Decimal numbers, read the same way in every locale. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NUMBER_H
#define CUELIGHT_ENGINE_DOCUMENT_NUMBER_H

#include <stdbool.h>

/* Reads a finite number from the start of `text`. Returns what follows it, or NULL. */
const char *number_scan(const char *text, double *value);

/* The whole text is one. */
bool number_parse(const char *text, double *value);

#endif
