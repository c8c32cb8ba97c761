#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "base/array.h"
#include "base/random.h"

enum { MAX_WORD_LENGTH = 48 };

struct short_string format_text(const char *format, ...)
{
    struct short_string short_string;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(short_string.text, sizeof short_string.text, format, arguments);
    va_end(arguments);
    return short_string;
}

void format_append(struct short_string *short_string, const char *format, ...)
{
    size_t used = strlen(short_string->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(short_string->text + used, sizeof short_string->text - used, format, arguments);
    va_end(arguments);
}

struct short_string format_hertz(double hertz)
{
    if (hertz >= 1e6) {
        return format_text("%g MHz", hertz / 1e6);
    }
    return hertz >= 1e3 ? format_text("%g kHz", hertz / 1e3) : format_text("%g Hz", hertz);
}

struct short_string format_time(int64_t time_us)
{
    int64_t ms = imaxabs(time_us) / 1000;
    return format_text("%s%" PRId64 ":%02d.%03d", time_us < 0 ? "-" : "", ms / 60000,
                       (int)(ms / 1000 % 60), (int)(ms % 1000));
}

struct short_string format_count(uint64_t count)
{
    if (count < 1000) {
        return format_text("%" PRIu64, count);
    }
    struct short_string short_string = format_count(count / 1000);
    format_append(&short_string, ",%03" PRIu64, count % 1000);
    return short_string;
}

struct short_string format_current(double current_ma)
{
    return current_ma >= 999.5 ? format_text("%.2f A", current_ma / 1000)
                               : format_text("%.3g mA", current_ma);
}

void text_to_lower_case(char *text)
{
    for (; text && *text; text++) {
        *text = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);
    }
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Counts insertions, deletions, substitutions and adjacent transpositions, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t cost[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            int min = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            min = MIN(min, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                min = MIN(min, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = (uint8_t)min;
        }
    }
    return cost[a_length][b_length];
}

void spelling_consider(struct spelling *spelling, const char *candidate)
{
    size_t length = strlen(spelling->word);
    size_t candidate_length = strlen(candidate);
    if (length > MAX_WORD_LENGTH || candidate_length > MAX_WORD_LENGTH) {
        return;
    }
    size_t distance = edit_distance(spelling->word, length, candidate, candidate_length);
    bool near = distance <= (MAX(length, candidate_length) + 1) / 3 && distance < length;
    if (near && (!spelling->nearest || distance < spelling->distance)) {
        spelling->nearest = candidate;
        spelling->distance = distance;
    }
}

struct short_string spelling_hint(const struct spelling *spelling, const char *other_hint)
{
    return spelling->nearest ? format_text(" (did you mean \"%s\"?)", spelling->nearest)
                             : format_text("; %s", other_hint);
}

uint32_t text_next_character(const char **text)
{
    const uint32_t replacement = 0xfffd;
    uint8_t lead = (uint8_t) * (*text)++;
    if (lead < 0xc0) {
        return lead < 0x80 ? lead : replacement;
    }
    int following = 1 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & (0x3fU >> following);
    for (; following > 0 && (**text & 0xc0) == 0x80; following--) {
        character = character << 6 | (uint32_t)(*(*text)++ & 0x3f);
    }
    return following == 0 ? character : replacement;
}

const char *text_next_line(const char *text)
{
    const char *end = strchr(text, '\n');
    return end ? end + 1 : NULL;
}

uint64_t text_hash(const char *text)
{
    uint64_t hash = 0;
    for (; text && *text; text++) {
        hash = random_mix(hash + (unsigned char)*text);
    }
    return hash;
}

void text_escape_controls(char *text, size_t size)
{
    enum { ESCAPE_LENGTH = 6 };
    for (const char *next = text; *next;) {
        char *start = text + (next - text);
        uint32_t character = text_next_character(&next);
        size_t room = size - 1 - (size_t)(start - text);
        if (text_is_control(character) && room < ESCAPE_LENGTH) {
            *start = '\0';
            return;
        }
        if (text_is_control(character)) {
            size_t rest = MIN(strlen(next), room - ESCAPE_LENGTH);
            memmove(start + ESCAPE_LENGTH, next, rest);
            start[ESCAPE_LENGTH + rest] = '\0';
            memcpy(start, format_text("\\u%04x", character).text, ESCAPE_LENGTH);
            next = start + ESCAPE_LENGTH;
        }
    }
}
