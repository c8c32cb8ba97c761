/* A random rig and show, which may use any chip, option and cue type. */
#ifndef CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H
#define CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H

#include "base/text.h"

/* Writes it as a scratch file, and returns the path. */
struct short_string random_show_write(uint64_t seed);

/* The same, but fixtures may use "devices" and "patch", and tracks may use "pixels". */
struct short_string random_show_write_with_spans(uint64_t seed);

#endif
