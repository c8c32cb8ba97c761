/* Short texts for messages. */
#ifndef CUELIGHT_BASE_TEXT_H
#define CUELIGHT_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* Small enough to return by value. What does not fit is cut off. */
struct phrase {
    char text[256];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1);
void phrase_append(struct phrase *phrase, const char *format, ...) PRINTF_LIKE(2);

struct phrase phrase_hertz(double hertz);        /* 400 kHz */
struct phrase phrase_time(int64_t time_us);      /* 1:02.500 */
struct phrase phrase_count(uint64_t count);      /* 12,345 */
struct phrase phrase_current(double current_ma); /* 1.25 A */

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
struct phrase spelling_hint(const struct spelling *spelling, const char *other_cure);

#endif
