/* An X server of the test's own, and the keys and clicks to send to it. */
#ifndef CUELIGHT_TESTS_SUPPORT_DISPLAY_H
#define CUELIGHT_TESTS_SUPPORT_DISPLAY_H

#include "tests/support/process.h"

/* Points the environment at it, with the software renderer and no sound. */
struct process display_start(void);
void display_stop(struct process *server);

void xdotool(const char *commands);

#endif
