/* Turns terminating signals into a stop request, so that the lights can be turned off first. */
#ifndef CUELIGHT_CLI_STOP_SIGNALS_H
#define CUELIGHT_CLI_STOP_SIGNALS_H

#include <stdint.h>

#include "base/error.h"

/* Installs the signal handlers, and ignores SIGPIPE. */
bool stop_signals_catch(struct error *error);
bool stop_is_requested(void);

/* Sleeps for `length_us`. Returns false, early, if a stop is requested. */
bool sleep_unless_stopped(int64_t length_us);

#endif
