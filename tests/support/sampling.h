/* What the timeline wants of a show's one PCA9955, at 100 frames a second. */
#ifndef CUELIGHT_TESTS_SUPPORT_SAMPLING_H
#define CUELIGHT_TESTS_SUPPORT_SAMPLING_H

#include <stddef.h>

/*
 * `fields` are the show's further ones, with a comma at the end. It fails the test unless the first
 * channels have the expected duties, and a seek gives the same as playing through.
 */
void expect_duties(const char *fields, const char *fixtures, const char *tracks, double seconds,
                   const double *expected, size_t count);

/* Frame by frame for nine seconds, until the next call. */
const float (*sample_duties(const char *fields, const char *fixtures, const char *tracks))[16];

#endif
