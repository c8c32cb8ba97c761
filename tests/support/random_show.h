/* A random rig and show, with every chip, option and cue type in its reach. */
#ifndef CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H
#define CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H

#include "base/text.h"

/* Writes it as a scratch file, and returns the path. */
struct short_string random_show_write(uint64_t seed);

#endif
