/*
 * Size limits for JSON and XML text. They are checked before any tree is built, so that refusing an
 * oversized file is fast and needs little memory.
 */
#ifndef CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_LIMITS_H
#define CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_LIMITS_H

#include <stddef.h>

#include "base/error.h"

enum { MAX_NESTING_DEPTH = 32, MAX_FIELDS = 1000, MAX_OBJECTS = 2000000, MAX_VALUES = 10000000 };

/* Initialise only `file` and `text`. */
struct limit_counter {
    const char *file, *text;
    size_t objects, values;
    int depth;
    size_t fields[MAX_NESTING_DEPTH + 1]; /* in each open object */
};

/* `at` is the current position in the text. Each returns false once a limit is exceeded. */
bool limits_enter(struct limit_counter *counter, const char *at, bool is_object,
                  struct error *error);
bool limits_count_field(struct limit_counter *counter, const char *at, struct error *error);
bool limits_count_value(struct limit_counter *counter, const char *at, struct error *error);

void limits_leave(struct limit_counter *counter);

/* Checks a whole XML text. Syntax errors are left for the parser to report. */
bool limits_check_xml(const char *text, const char *file, struct error *error);

#endif
