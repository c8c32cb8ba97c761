/*
 * Finds the strong hits of a track. A hit is a sudden rise in the magnitude of the low or the high
 * bands. It is an accent if it is nearly as strong as the strongest hit around it, and is not faint
 * beside the track as a whole. With a tempo, a hit on a beat counts for more, and one that is close
 * to a quarter beat is placed on it.
 */
#ifndef CUELIGHT_ENGINE_STRUCTURE_ACCENTS_H
#define CUELIGHT_ENGINE_STRUCTURE_ACCENTS_H

#include "engine/audio/audio_features.h"
#include "engine/document/tempo.h"

enum accent_band { ACCENT_LOW, ACCENT_HIGH, ACCENT_BAND_COUNT };

struct accents {
    ARRAY_OF(int64_t) times_us; /* ascending, and about a third of a second apart or more */
};

/* Fills a zeroed `accents`. The caller frees the times. Returns false if memory runs out. */
bool accents_find(const struct audio_features *features, const struct tempo *tempo,
                  enum accent_band band, struct accents *accents);

#endif
