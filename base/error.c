#include "base/error.h"
#include "base/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(struct error *error, const char *format, ...)
{
    /* Use a temporary, since an argument may point into `error`. */
    struct error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message, sizeof next.message, format, arguments);
    va_end(arguments);
    text_escape_controls(next.message, sizeof next.message);
    *error = next;
}

static const char *hint_for(int code)
{
    switch (code) {
    case ENOENT:
    case ENOTDIR:
        return "; check the path";
    case EACCES:
    case EROFS:
        return "; check the permissions";
    case ENOSPC:
    case EDQUOT:
        return "; free some space";
    case EISDIR:
        return "; name a file";
    default:
        return "";
    }
}

void error_set_errno(struct error *error, const char *path, const char *action)
{
    int code = errno;
    char reason[128];
    error_set(error, "%s: cannot %s: %s%s", path, action, strerror_r(code, reason, sizeof reason),
              hint_for(code));
}
