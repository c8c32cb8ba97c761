/*
 * The levels of a whole track's frequency bands and pitches, which all analysis of its music starts
 * from. They are the same at any sample rate, and take 24 MB for an hour.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_AUDIO_FEATURES_H
#define CUELIGHT_ENGINE_AUDIO_AUDIO_FEATURES_H

#include <stdatomic.h>
#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

/* Row n is centred on n * FEATURE_ROW_US. */
enum { FEATURE_ROWS_PER_SECOND = 50, FEATURE_ROW_US = 1000000 / FEATURE_ROWS_PER_SECOND };

enum { FEATURE_BANDS = 72 };                             /* from 43 Hz to 9.3 kHz */
enum { FEATURE_PITCHES = 60, FEATURE_FIRST_PITCH = 36 }; /* MIDI notes: five octaves from C2 */

enum { FEATURE_PITCH_ROWS = 4 }; /* rows that share one measurement of the pitches */

/* A level counts steps of 0.5 dB. 0 stands for anything from -110 dB down. */
enum { FEATURE_STEPS_PER_DB = 2, FEATURE_FULL_SCALE = 110 * FEATURE_STEPS_PER_DB };

struct feature_levels {
    uint8_t bands[FEATURE_BANDS];     /* over 46 ms */
    uint8_t pitches[FEATURE_PITCHES]; /* over 184 ms */
};

struct audio_features {
    ARRAY_OF(struct feature_levels) rows;
    float magnitudes[UINT8_MAX + 1]; /* by level; a full-scale sine has about 1 */
};

/*
 * Measures a file into a zeroed `features`. Call `audio_features_free` even after a failure.
 * Another thread may set `*is_cancelled`, which makes it fail soon; that pointer may be NULL.
 */
bool audio_features_measure(const char *path, const atomic_bool *is_cancelled,
                            struct audio_features *features, struct error *error);
void audio_features_free(struct audio_features *features);

/* Returns a band's centre. Bands are 21.5 Hz apart up to 366 Hz, and a semitone apart above. */
double feature_band_hz(int band);

/* Returns the level of a row's loudest band. */
uint8_t feature_peak_level(const struct feature_levels *row);

/* Whether every band is below -74 dB. */
bool feature_is_silent(const struct feature_levels *row);

#endif
