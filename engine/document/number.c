#include "engine/document/number.h"

#include <locale.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 15 }; /* a double represents any integer of this many digits exactly */

/* Fast path for numbers such as 12 or 0.25. One division of exact values rounds as strtod does. */
static const char *scan_short(const char *text, double *value)
{
    uint64_t digits = 0;
    uint64_t divisor = 1;
    bool has_point = false;
    int count = 0;
    for (; count <= EXACT_DIGITS; text++) {
        if (*text >= '0' && *text <= '9') {
            digits = 10 * digits + (uint64_t)(*text - '0');
            divisor *= has_point ? 10 : 1;
            count++;
        } else if (*text == '.' && !has_point) {
            has_point = true;
        } else {
            break;
        }
    }
    *value = (double)digits / (double)divisor;
    bool may_continue = *text != '\0' && strchr("eExX", *text);
    return count > 0 && count <= EXACT_DIGITS && !may_continue ? text : NULL;
}

static const char *scan_any(const char *text, double *value)
{
    locale_t c_locale = newlocale(LC_NUMERIC_MASK, "C", NULL);
    if (!c_locale) {
        return NULL;
    }
    char *end;
    *value = strtod_l(text, &end, c_locale);
    freelocale(c_locale);
    /* strtod also accepts hex, "inf" and leading spaces; reject those. */
    bool decimal = end > text && end <= text + strspn(text, "0123456789+-.eE");
    return decimal && isfinite(*value) ? end : NULL;
}

const char *number_scan(const char *text, double *value)
{
    const char *rest = scan_short(text, value);
    return rest || *text == '\0' ? rest : scan_any(text, value);
}

bool number_parse(const char *text, double *value)
{
    const char *rest = number_scan(text, value);
    return rest && *rest == '\0';
}
