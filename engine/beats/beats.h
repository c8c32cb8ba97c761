/*
 * The beat tracker. It works on rows of 10 ms, in five stages:
 *
 * 1. onset_features.c measures seven features of the spectrogram that indicate a note onset.
 * 2. onsets.c normalises and sums them into one onset strength.
 * 3. beat_period.c estimates the beat period for each second, by autocorrelation.
 * 4. beat_path.c places the beats, by dynamic programming.
 * 5. beats.c drops the beats in silence, refines their times, and computes the tempo.
 */
#ifndef CUELIGHT_ENGINE_BEATS_BEATS_H
#define CUELIGHT_ENGINE_BEATS_BEATS_H

#include <stdatomic.h>
#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

struct beats {
    ARRAY_OF(int64_t) times_us; /* ascending whole milliseconds */
    double bpm;                 /* the typical tempo; 0 with fewer than two beats */
    uint8_t *places; /* each beat's place in its bar, from 1; the first is higher in a pickup */
};

/* Finds the beats of an audio file, into a zeroed `beats`. A silent file succeeds with none.
 * Another thread may set `*is_cancelled`, which makes it fail soon; that pointer may be NULL. */
bool beats_find(const char *path, const atomic_bool *is_cancelled, struct beats *beats,
                struct error *error);

/* Leaves `beats` zeroed. Call it even after a failure. */
void beats_free(struct beats *beats);

#endif
