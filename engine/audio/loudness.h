/* A track's loudness over time, overall and per frequency band, as a level meter would show it. */
#ifndef CUELIGHT_ENGINE_AUDIO_LOUDNESS_H
#define CUELIGHT_ENGINE_AUDIO_LOUDNESS_H

#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

/* The bands are logarithmically spaced from 50 Hz to 12 kHz. */
enum { LOUDNESS_BANDS = 16, ALL_BANDS = LOUDNESS_BANDS };

struct loudness_row {
    uint8_t levels[LOUDNESS_BANDS + 1];
};

struct loudness {
    ARRAY_OF(struct loudness_row) rows;
    struct loudness_row loudest;
};

/* Analyses a file into a zeroed `loudness`. Call `loudness_free` even after a failure. */
bool loudness_measure(const char *path, struct loudness *loudness, struct error *error);

/* Makes a deep copy. Returns false if memory runs out. */
bool loudness_copy(struct loudness *copy, const struct loudness *loudness);
void loudness_free(struct loudness *loudness);

/*
 * Returns a band's level: 1 at its peak over the track, falling to 0 at `range_db` below that.
 * Returns 0 past the end of the track, or if `loudness` is NULL.
 */
double loudness_at(const struct loudness *loudness, int64_t time_us, unsigned band,
                   double range_db);

#endif
