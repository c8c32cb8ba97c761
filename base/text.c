#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"

enum { LONGEST_WORD = 48 };

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

void phrase_append(struct phrase *phrase, const char *format, ...)
{
    size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

struct phrase phrase_hertz(double hertz)
{
    if (hertz >= 1e6) {
        return phrase_of("%g MHz", hertz / 1e6);
    }
    return hertz >= 1e3 ? phrase_of("%g kHz", hertz / 1e3) : phrase_of("%g Hz", hertz);
}

struct phrase phrase_time(int64_t time_us)
{
    int64_t ms = imaxabs(time_us) / 1000;
    return phrase_of("%s%" PRId64 ":%02d.%03d", time_us < 0 ? "-" : "", ms / 60000,
                     (int)(ms / 1000 % 60), (int)(ms % 1000));
}

struct phrase phrase_count(uint64_t count)
{
    if (count < 1000) {
        return phrase_of("%" PRIu64, count);
    }
    struct phrase phrase = phrase_count(count / 1000);
    phrase_append(&phrase, ",%03" PRIu64, count % 1000);
    return phrase;
}

struct phrase phrase_current(double current_ma)
{
    return current_ma >= 999.5 ? phrase_of("%.2f A", current_ma / 1000)
                               : phrase_of("%.3g mA", current_ma);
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

/* Letters added, dropped, changed or swapped with their neighbour; case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            int least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            least = MIN(least, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                least = MIN(least, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = (uint8_t)least;
        }
    }
    return cost[a_length][b_length];
}

void spelling_consider(struct spelling *spelling, const char *candidate)
{
    size_t length = strlen(spelling->word);
    size_t candidate_length = strlen(candidate);
    if (length > LONGEST_WORD || candidate_length > LONGEST_WORD) {
        return;
    }
    size_t distance = edit_distance(spelling->word, length, candidate, candidate_length);
    bool near = distance <= (MAX(length, candidate_length) + 1) / 3 && distance < length;
    if (near && (!spelling->nearest || distance < spelling->distance)) {
        spelling->nearest = candidate;
        spelling->distance = distance;
    }
}

struct phrase spelling_hint(const struct spelling *spelling, const char *other_cure)
{
    return spelling->nearest ? phrase_of(" (did you mean \"%s\"?)", spelling->nearest)
                             : phrase_of("; %s", other_cure);
}
