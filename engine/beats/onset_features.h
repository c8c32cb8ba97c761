/* Features that indicate a note onset, for each 10 ms row of a track. Each has its own scale. */
#ifndef CUELIGHT_ENGINE_BEATS_ONSET_FEATURES_H
#define CUELIGHT_ENGINE_BEATS_ONSET_FEATURES_H

#include <stdatomic.h>

#include "base/array.h"
#include "engine/beats/onsets.h"

enum onset_feature {
    FEATURE_BASS, /* these three are log spectral flux, which detects soft notes too */
    FEATURE_MIDDLE,
    FEATURE_TREBLE,
    FEATURE_ACCENT, /* these two are linear spectral flux, which favours loud notes */
    FEATURE_BASS_ACCENT,
    FEATURE_HELD_NOTES,
    FEATURE_CHORD_CHANGE,
    FEATURE_COUNT,
};

struct feature_row {
    float values[FEATURE_COUNT];
    bool is_silent;
};

struct onset_features {
    ARRAY_OF(struct feature_row) rows; /* the caller frees `items` */
};

/* Analyses an audio file into a zeroed `features`. Free its rows even after a failure. */
bool onset_features_measure(const char *path, const atomic_bool *is_cancelled,
                            struct onset_features *features, struct error *error);

#endif
