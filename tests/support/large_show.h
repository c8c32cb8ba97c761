/*
 * "The large show": 200 universes of 170 RGB pixels at 40 fps, in rows on four E1.31 buses. Two
 * tracks of moving effects cover all of it, and change every 20 seconds.
 */
#ifndef CUELIGHT_TESTS_SUPPORT_LARGE_SHOW_H
#define CUELIGHT_TESTS_SUPPORT_LARGE_SHOW_H

#include "base/text.h"

enum { LARGE_SHOW_SECONDS = 240 };

/* Writes its first `seconds` as a scratch file, and returns the path. */
struct short_string large_show_write(int seconds);

#endif
