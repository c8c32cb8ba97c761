/* Takes news for the user about work that goes on, such as a chip that stopped answering. */
#ifndef CUELIGHT_BASE_LISTENER_H
#define CUELIGHT_BASE_LISTENER_H

#include "base/error.h"

struct listener {
    void (*hear)(void *context, const char *news);
    void *context;
};

void listener_tell(const struct listener *listener, const char *format, ...) PRINTF_LIKE(2);

#endif
