/* Builds the text of a show piece by piece, with ' for ". */
#ifndef CUELIGHT_TESTS_SUPPORT_JSON_TEXT_H
#define CUELIGHT_TESTS_SUPPORT_JSON_TEXT_H

#include "base/bytes.h"
#include "base/text.h"

struct json_text {
    struct bytes bytes;
};

void json_add(struct json_text *text, const char *format, ...) PRINTF_LIKE(2);

/* Like json_add, but adds a comma first unless this is the first item in its brackets. */
void json_item(struct json_text *text, const char *format, ...) PRINTF_LIKE(2);

/* Writes the text to a scratch file, frees it, and returns the path. */
struct short_string json_save(struct json_text *text, const char *name);

#endif
