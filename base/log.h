/* Receives messages for the user about running work, such as a chip that stopped answering. */
#ifndef CUELIGHT_BASE_LOG_H
#define CUELIGHT_BASE_LOG_H

#include "base/error.h"

struct log_sink {
    void (*write_message)(void *context, const char *message);
    void *context;
};

/* Formats a message as one line, with its control characters escaped, and passes it to the sink,
 * which must copy it if it keeps it. */
void log_message(const struct log_sink *log_sink, const char *format, ...) PRINTF_LIKE(2);

#endif
