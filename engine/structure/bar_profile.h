/* Summarises the sound of each bar, so that bars can be compared. */
#ifndef CUELIGHT_ENGINE_STRUCTURE_BAR_PROFILE_H
#define CUELIGHT_ENGINE_STRUCTURE_BAR_PROFILE_H

#include "engine/audio/audio_features.h"
#include "engine/document/tempo.h"

enum { PROFILE_BANDS = 12, PITCH_CLASSES = 12 };

struct bar_profile {
    int64_t start_us, end_us;
    bool is_silent;
    float loudness_db;             /* relative to full scale */
    float level_db[PROFILE_BANDS]; /* the timbre */
    float rise_db[PROFILE_BANDS];  /* the mean rise from row to row, which grows with the drums */
    float chroma[PITCH_CLASSES];   /* the harmony, as a vector of length 1 or less */
};

struct bar_profiles {
    ARRAY_OF(struct bar_profile) list;
};

/*
 * Fills a zeroed `bars` from the downbeat on which the sound starts until the sound ends. Without a
 * tempo, a bar is two seconds. The caller frees the list. Returns false if memory runs out.
 */
bool bar_profiles_measure(const struct audio_features *features, const struct tempo *tempo,
                          struct bar_profiles *bars);

/* Returns how different two bars sound, on a scale on which a change of volume counts in dB. */
float bar_distance(const struct bar_profile *a, const struct bar_profile *b);

/* Returns the mean distance from each of the first bars to the nearest of the second ones. */
float bars_distance_to(const struct bar_profile *from, size_t from_count,
                       const struct bar_profile *to, size_t to_count);

#endif
