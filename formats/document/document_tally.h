/* The limits of a JSON or XML text. They are counted before any tree is built, so that a refusal
 * costs next to nothing. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_TALLY_H
#define CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_TALLY_H

#include <stddef.h>

#include "base/error.h"

enum { DEEPEST_NESTING = 32, MAX_FIELDS = 1000, MAX_OBJECTS = 2000000, MAX_VALUES = 10000000 };

/* Start with `file` and `text` set. */
struct tally {
    const char *file, *text;
    size_t objects, values;
    int depth;
    size_t fields[DEEPEST_NESTING + 1]; /* of each object that is open */
};

/* `at` is the place in the text. Each returns false once a limit is passed. */
bool tally_open(struct tally *tally, const char *at, bool is_object, struct error *error);
bool tally_field(struct tally *tally, const char *at, struct error *error);
bool tally_value(struct tally *tally, const char *at, struct error *error);

void tally_close(struct tally *tally);

/* A whole text. What is not well-formed is left for the parser to report. */
bool tally_xml(const char *text, const char *file, struct error *error);

#endif
