/* How strongly something starts in each hundredth of a second of a track. */
#ifndef CUELIGHT_ENGINE_BEATS_ONSETS_H
#define CUELIGHT_ENGINE_BEATS_ONSETS_H

#include "base/array.h"
#include "engine/audio/spectrogram.h"

struct onsets {
    size_t count;
    float *strength; /* about 0 between notes, with a local spread of 1 */
    bool *is_silent;
};

/* Fills a zeroed `onsets`. Free it either way. */
bool onsets_measure(const char *path, struct onsets *onsets, struct error *error);
void onsets_free(struct onsets *onsets);

#endif
