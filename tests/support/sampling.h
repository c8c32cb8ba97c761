/* Samples the duties of a show's single PCA9955, at 100 frames per second. */
#ifndef CUELIGHT_TESTS_SUPPORT_SAMPLING_H
#define CUELIGHT_TESTS_SUPPORT_SAMPLING_H

#include <stddef.h>

enum { SAMPLED_FRAMES = 900 };

/*
 * `fields` holds extra show fields, with a trailing comma. Fails the test unless the first channels
 * have the expected duties, and a seek gives the same result as playing through.
 */
void expect_duties(const char *fields, const char *fixtures, const char *tracks, double seconds,
                   const double *expected, size_t count);

/* Returns the duties of each frame for nine seconds, valid until the next call. */
const float (*sample_duties(const char *fields, const char *fixtures, const char *tracks))[16];
const float (*sample_show_text(const char *text))[16];

#endif
