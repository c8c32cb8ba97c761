#include "base/log.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

void log_message(const struct log_sink *log_sink, const char *format, ...)
{
    char message[MAX_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_escape_controls(message, sizeof message);
    log_sink->write_message(log_sink->context, message);
}
