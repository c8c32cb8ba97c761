/* A small neural network that estimates, for each row of a track, where its beats and bars are. */
#ifndef CUELIGHT_ENGINE_BEATS_NETWORK_H
#define CUELIGHT_ENGINE_BEATS_NETWORK_H

#include "engine/audio/audio_features.h"

/* Class n stands for a beat period of MIN_CLASS_PERIOD_S * 2^(n / CLASSES_PER_OCTAVE). */
#define MIN_CLASS_PERIOD_S 0.24
enum { PERIOD_CLASSES = 29, CLASSES_PER_OCTAVE = 10 };

struct activation {
    float attack; /* from the inputs: the rise in level over all bands */

    /* Probabilities. */
    float beat;
    float downbeat;    /* if there is a beat here, that it starts a bar */
    float triple_time; /* that the bar has three beats, and not four */
    float periods[PERIOD_CLASSES];
};

struct activations {
    struct activation *rows; /* one for each row of the features; free them even after a failure */
    size_t count;
};

/* Another thread may set `*is_cancelled`, which makes it fail soon; that pointer may be NULL. */
bool network_run(const struct audio_features *features, const atomic_bool *is_cancelled,
                 struct activations *activations, struct error *error);

/* Returns the row that is nearest to a time. There must be one. */
const struct activation *activation_at(const struct activations *activations, double time_s);

/* Interpolates the probability of a beat between rows. It is 0 outside the track. */
double beat_probability_at(const struct activations *activations, double time_s);

#endif
