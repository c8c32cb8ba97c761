/* Parses the time notation of show files, and converts between times and frames. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_TIMING_H
#define CUELIGHT_ENGINE_DOCUMENT_TIMING_H

#include <stdint.h>

#include "base/error.h"
#include "engine/document/tempo.h"

#define US_PER_SECOND INT64_C(1000000)
#define MAX_TIME_US (US_PER_SECOND * 24 * 3600)

/* Parses a duration: 1.5, "1.5s", "250ms", "1:02.5" or "8b" (beats). */
bool length_parse(const char *text, const struct tempo *tempo, struct length *length,
                  struct error *error);

/* Parses a time in the same notation, counting beats from the first beat. Does not accept marks. */
bool position_parse(const char *text, const struct tempo *tempo, int64_t *time_us,
                    struct error *error);

/* Stored in thousandths of a frame per second, so that 29.97 is exact. */
struct frame_rate {
    int64_t frames_per_1000_s;
};

enum { FRAME_OF_SETUP = -1 };

int64_t frame_time_us(struct frame_rate rate, int64_t frame);

/*
 * Returns the first frame at or after `time_us`, which is also the number of frames before it. The
 * time must not be negative.
 */
int64_t frame_at_or_after(struct frame_rate rate, int64_t time_us);

/* Returns the frame that is showing at `time_us`, which must not be negative. */
int64_t frame_showing(struct frame_rate rate, int64_t time_us);

#endif
