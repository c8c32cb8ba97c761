#include "base/listener.h"

#include <stdarg.h>
#include <stdio.h>

void listener_tell(const struct listener *listener, const char *format, ...)
{
    struct error news;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(news.message, sizeof news.message, format, arguments);
    va_end(arguments);
    listener->hear(listener->context, news.message);
}
