#include "engine/show/document/number.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *number_scan(const char *text, double *value)
{
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", NULL);
    if (!plain) {
        return NULL;
    }
    char *end;
    *value = strtod_l(text, &end, plain);
    freelocale(plain);
    /* strtod also takes hex, "inf" and leading spaces. */
    bool decimal = end > text && end <= text + strspn(text, "0123456789+-.eE");
    return decimal && isfinite(*value) ? end : NULL;
}

bool number_parse(const char *text, double *value)
{
    const char *rest = number_scan(text, value);
    return rest && *rest == '\0';
}
