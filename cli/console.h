/*
 * Replaces standard output and standard error with streams that are safe for a terminal: a control
 * character from a user's file is written as \u001b is for Escape. Tabs and line feeds pass.
 */
#ifndef CUELIGHT_CLI_CONSOLE_H
#define CUELIGHT_CLI_CONSOLE_H

#include "base/error.h"

/* Call it first in `main`. It also keeps any device from getting a closed standard descriptor. */
bool console_open(struct error *error);

/*
 * From now on, a thread writes standard error, so that a full pipe or a paused terminal cannot hold
 * the lights up. Messages that do not fit in its buffer are dropped and counted.
 */
bool console_stop_blocking(struct error *error);

/* From now on, standard output is left as it is. */
void console_allow_binary_output(void);

/* Shows a line on a terminal's standard error, until a message or the next replaces it; NULL clears
 * it. */
void console_show_status(const char *text);

/* Waits for the messages to be written, unless standard error has taken none for a second. */
void console_close(void);

#endif
