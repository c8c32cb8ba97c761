/* Signs that something starts, in each hundredth of a second of a track. Each has its own scale. */
#ifndef CUELIGHT_ENGINE_BEATS_CLUES_H
#define CUELIGHT_ENGINE_BEATS_CLUES_H

#include "base/array.h"
#include "engine/audio/spectrogram.h"

enum clue {
    CLUE_BASS, /* these three are rises on a logarithmic scale, which hears soft notes too */
    CLUE_MIDDLE,
    CLUE_TREBLE,
    CLUE_ACCENT, /* these two on a linear one, which hears the loud ones */
    CLUE_BASS_ACCENT,
    CLUE_HELD_NOTES,
    CLUE_NEW_CHORD,
    CLUE_COUNT,
};

struct clue_row {
    float clues[CLUE_COUNT];
    bool is_silent;
};

struct clues {
    ARRAY_OF(struct clue_row) rows; /* the caller frees them */
};

bool clues_gather(const char *path, struct clues *clues, struct error *error);

#endif
