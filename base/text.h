/* String formatting and spelling suggestions for messages. */
#ifndef CUELIGHT_BASE_TEXT_H
#define CUELIGHT_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* A string small enough to return by value. Longer text is truncated. */
struct short_string {
    char text[256];
};

struct short_string format_text(const char *format, ...) PRINTF_LIKE(1);
void format_append(struct short_string *short_string, const char *format, ...) PRINTF_LIKE(2);

struct short_string format_hertz(double hertz);        /* 400 kHz */
struct short_string format_time(int64_t time_us);      /* 1:02.500 */
struct short_string format_count(uint64_t count);      /* 12,345 */
struct short_string format_current(double current_ma); /* 1.25 A */

/* Returns "" if `count` is 1, otherwise "s". */
const char *plural(uint64_t count);

static inline const char *text_or_empty(const char *text)
{
    return text ? text : "";
}

/* Converts ASCII letters in place, whatever the locale. `text` may be NULL. */
void text_to_lower_case(char *text);

/* Returns the UTF-8 character at `*text`, and moves past it. A stray byte gives U+FFFD. */
uint32_t text_next_character(const char **text);

/* Returns a hash of the text. NULL counts as "". */
uint64_t text_hash(const char *text);

/* Returns true for the ASCII and Latin-1 characters that a terminal may act on. */
static inline bool text_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0);
}

/* Rewrites each control character as \u001b does for Escape, as far as the text fits in `size`
 * bytes. */
void text_escape_controls(char *text, size_t size);

/* Returns the text after the first line break, or NULL if there is none. */
const char *text_next_line(const char *text);

/* A search for the word that the user meant to type. Initialise it with only `word` set. */
struct spelling {
    const char *word;
    const char *nearest; /* the best candidate; NULL until one is close enough */
    size_t distance;
};

/* Keeps `candidate` (the pointer, not a copy) if it is the closest match so far. */
void spelling_consider(struct spelling *spelling, const char *candidate);

/* Returns ` (did you mean "arch"?)` if there is a match, otherwise `; ` and `other_hint`. */
struct short_string spelling_hint(const struct spelling *spelling, const char *other_hint);

#endif
