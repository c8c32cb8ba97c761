/* Runs a private X server for a test, and sends it keys and clicks. */
#ifndef CUELIGHT_TESTS_SUPPORT_DISPLAY_H
#define CUELIGHT_TESTS_SUPPORT_DISPLAY_H

#include "tests/support/process.h"

/*
 * Starts the server, and sets the environment to use it, with the software renderer and no audio.
 */
struct process display_start(void);
void display_stop(struct process *server);

void xdotool(const char *commands);

/* Waits until a pixel of the screen is near `color`, which is 0xRRGGBB. Fails after a minute. */
void display_wait_for_color(int x, int y, uint32_t color);

#endif
