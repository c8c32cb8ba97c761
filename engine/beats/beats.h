/*
 * The beat tracker. It has five stages, of which the last three work on each passage between
 * silences:
 *
 * 1. network_inputs.c measures the attacks and the changes of harmony in each row of the features.
 * 2. network.c estimates from those how likely a beat, a downbeat and each tempo are there.
 * 3. beat_path.c places the beats, by dynamic programming.
 * 4. click_track.c moves them onto one grid, if the music was made to a click.
 * 5. bars.c groups them into bars.
 */
#ifndef CUELIGHT_ENGINE_BEATS_BEATS_H
#define CUELIGHT_ENGINE_BEATS_BEATS_H

#include "engine/audio/audio_features.h"

struct beats {
    ARRAY_OF(int64_t) times_us; /* ascending whole milliseconds */
    double bpm;                 /* the typical tempo; 0 with fewer than two beats */
    uint8_t *places; /* each beat's place in its bar, from 1; the first is higher in a pickup */
};

/*
 * Finds a track's beats, into a zeroed `beats`. Silence succeeds with none. Another thread may set
 * `*is_cancelled`, which makes it fail soon; that pointer may be NULL.
 */
bool beats_find(const struct audio_features *features, const atomic_bool *is_cancelled,
                struct beats *beats, struct error *error);

/* Leaves `beats` zeroed. Call it even after a failure. */
void beats_free(struct beats *beats);

#endif
