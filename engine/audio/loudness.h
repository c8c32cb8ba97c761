/* How loud a track is over time, as a whole and in bands, as a meter would show it. */
#ifndef CUELIGHT_ENGINE_AUDIO_LOUDNESS_H
#define CUELIGHT_ENGINE_AUDIO_LOUDNESS_H

#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

/* The bands are equal steps of pitch, from 50 Hz to 12 kHz. */
enum { LOUDNESS_BANDS = 16, WHOLE_SOUND = LOUDNESS_BANDS };

struct loudness_row {
    uint8_t levels[LOUDNESS_BANDS + 1];
};

struct loudness {
    ARRAY_OF(struct loudness_row) rows;
    struct loudness_row loudest;
};

/* Fills a zeroed `loudness`. Free it either way. */
bool loudness_measure(const char *path, struct loudness *loudness, struct error *error);
bool loudness_copy(struct loudness *copy, const struct loudness *loudness);
void loudness_free(struct loudness *loudness);

/* 1 at the band's loudest, and 0 from `range_db` below that. Without `loudness`, it is 0. */
double loudness_at(const struct loudness *loudness, int64_t time_us, unsigned band,
                   double range_db);

#endif
