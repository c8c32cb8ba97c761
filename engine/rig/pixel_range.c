#include "engine/rig/pixel_range.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/text.h"

enum { TOO_LARGE = 100000000, MAX_QUOTED = 40 };

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

/* Skips the spaces around the number. Large numbers saturate. */
static bool read_number(const char **text, int *number)
{
    const char *start = skip_spaces(*text);
    const char *end = start;
    for (*number = 0; isdigit((unsigned char)*end); end++) {
        *number = MIN(*number * 10 + (*end - '0'), TOO_LARGE);
    }
    *text = skip_spaces(end);
    return end > start;
}

/* Reads the number after `sign`. Without the sign, `*number` keeps its value. */
static bool read_optional(const char **text, char sign, int *number)
{
    if (**text != sign) {
        return true;
    }
    ++*text;
    return read_number(text, number);
}

bool pixel_range_parse(const char **text, size_t pixel_count, struct pixel_range *range,
                       struct error *error)
{
    const char *part = skip_spaces(*text);
    int length = (int)MIN(strcspn(part, ","), MAX_QUOTED);
    int first;
    int step = 1;
    bool is_valid = read_number(text, &first);
    int last = first;
    is_valid = is_valid && read_optional(text, '-', &last) && read_optional(text, '/', &step);
    if (length == 0) {
        return FAIL(error, "the list has an empty item; remove the extra comma, or add a pixel");
    }
    if (!is_valid || step == 0 || (**text != ',' && **text != '\0')) {
        return FAIL(error,
                    "\"%.*s\" is not a pixel or a range; write a list such as \"1-8, 12, 30-20/2\"",
                    length, part);
    }
    if (MIN(first, last) < 1 || (size_t)MAX(first, last) > pixel_count) {
        return FAIL(error, "\"%.*s\" is out of range; there %s %zu pixel%s, counted from 1", length,
                    part, pixel_count == 1 ? "is" : "are", pixel_count, plural(pixel_count));
    }
    int count = abs(last - first) / step + 1;
    *range = (struct pixel_range){first - 1, count == 1 ? 1 : last < first ? -step : step, count};
    *text = **text == ',' ? *text + 1 : NULL;
    return true;
}
