/* Takes news for the user about work that goes on, such as a chip that stopped answering. */
#ifndef CUELIGHT_BASE_LOG_H
#define CUELIGHT_BASE_LOG_H

#include "base/error.h"

struct log_sink {
    void (*write_message)(void *context, const char *message);
    void *context;
};

void log_message(const struct log_sink *log_sink, const char *format, ...) PRINTF_LIKE(2);

#endif
