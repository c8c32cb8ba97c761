/* The onset strength of each 10 ms row of a track. */
#ifndef CUELIGHT_ENGINE_BEATS_ONSETS_H
#define CUELIGHT_ENGINE_BEATS_ONSETS_H

#include <stdatomic.h>

#include "base/array.h"
#include "engine/audio/spectrogram.h"

enum { ROWS_PER_SECOND = 100, ROW_US = 1000000 / ROWS_PER_SECOND };

struct onsets {
    size_t count;
    float *strength; /* near 0 between notes; normalised to a local RMS of 1 */
    bool *is_silent;
};

/* Analyses an audio file into a zeroed `onsets`. Call `onsets_free` even after a failure. */
bool onsets_measure(const char *path, const atomic_bool *is_cancelled, struct onsets *onsets,
                    struct error *error);
void onsets_free(struct onsets *onsets);

#endif
