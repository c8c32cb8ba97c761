/* Finds the beats of a track: its onsets, then its rough tempo, then the beats themselves. */
#ifndef CUELIGHT_ENGINE_BEATS_BEATS_H
#define CUELIGHT_ENGINE_BEATS_BEATS_H

#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

struct beats {
    ARRAY_OF(int64_t) times_us; /* whole milliseconds, in order; the caller frees them */
    double bpm;                 /* the usual tempo; 0 with fewer than two beats */
};

/* Fills a zeroed `beats`. Silence has none. */
bool beats_find(const char *path, struct beats *beats, struct error *error);

#endif
