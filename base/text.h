/* Short texts for messages. */
#ifndef CUELIGHT_BASE_TEXT_H
#define CUELIGHT_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* Small enough to return by value. What does not fit is cut off. */
struct short_string {
    char text[256];
};

struct short_string format_text(const char *format, ...) PRINTF_LIKE(1);
void format_append(struct short_string *short_string, const char *format, ...) PRINTF_LIKE(2);

struct short_string format_hertz(double hertz);        /* 400 kHz */
struct short_string format_time(int64_t time_us);      /* 1:02.500 */
struct short_string format_count(uint64_t count);      /* 12,345 */
struct short_string format_current(double current_ma); /* 1.25 A */

const char *plural(uint64_t count);

static inline const char *text_or_empty(const char *text)
{
    return text ? text : "";
}

/* Of ASCII alone, whatever the locale. Takes NULL. */
void text_to_lower_case(char *text);

/* Finds what a mistyped word was meant to be. Start with only `word` set. */
struct spelling {
    const char *word;
    const char *nearest; /* NULL while nothing is near enough */
    size_t distance;
};

void spelling_consider(struct spelling *spelling, const char *candidate);

/* ` (did you mean "arch"?)`, or `; ` and the other cure. */
struct short_string spelling_hint(const struct spelling *spelling, const char *other_hint);

#endif
