/* Times as a show spells them, and the frames that they fall on. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_TIMING_H
#define CUELIGHT_ENGINE_DOCUMENT_TIMING_H

#include <stdint.h>

#include "base/error.h"
#include "engine/document/tempo.h"

#define MICROSECONDS INT64_C(1000000)
#define MAX_TIME_US (MICROSECONDS * 24 * 3600)

/* 1.5, "1.5s", "250ms", "1:02.5" or "8b". */
bool length_parse(const char *text, const struct tempo *tempo, struct length *length,
                  struct error *error);

/* The same, but beats count from the first beat. Marks are the caller's to look up. */
bool position_parse(const char *text, const struct tempo *tempo, int64_t *time_us,
                    struct error *error);

/* In thousandths, so that 29.97 is exact. */
struct frame_rate {
    int64_t frames_per_1000_s;
};

enum { FRAME_OF_SETUP = -1 };

int64_t frame_time_us(struct frame_rate rate, int64_t frame);

/* The first frame at or after a time that is not negative; so also the number of frames before
 * it. */
int64_t frame_from(struct frame_rate rate, int64_t time_us);

/* The frame that is showing at a time that is not negative. */
int64_t frame_showing(struct frame_rate rate, int64_t time_us);

#endif
