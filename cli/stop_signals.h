/* Turns the signals that would end the program into a request, so that it can go dark first. */
#ifndef CUELIGHT_CLI_STOP_SIGNALS_H
#define CUELIGHT_CLI_STOP_SIGNALS_H

#include <stdint.h>

#include "base/error.h"

bool stop_signals_catch(struct error *error);
bool stop_is_requested(void);

/* Sleeps, and returns early and false when a stop is requested. */
bool sleep_unless_stopped(int64_t length_us);

#endif
