/* A random rig and show, which may use any chip, option and cue type. */
#ifndef CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H
#define CUELIGHT_TESTS_SUPPORT_RANDOM_SHOW_H

#include "base/text.h"

/* Returns the number of seeds to try: CUELIGHT_SEEDS, or 40, or 16 under AddressSanitizer. */
uint64_t random_show_count(void);

/* Writes it as a scratch file, and returns the path. */
struct short_string random_show_write(uint64_t seed);

/* The same, but fixtures may use "devices" and "patch", and tracks may use "pixels". */
struct short_string random_show_write_with_spans(uint64_t seed);

/*
 * The same again, with alternate devices on two supplies of 5 V. A supply whose limit is above 0
 * has "dim_to_limit". The limits change nothing else.
 */
struct short_string random_show_write_with_limits(uint64_t seed, const double limits_ma[2]);

#endif
