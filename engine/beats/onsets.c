/*
 * Each feature is normalised against its local mean and RMS. The features are then summed, with
 * more weight on those that often coincide with beats, and the sum is smoothed and normalised
 * again.
 */
#include "engine/beats/onsets.h"

#include <math.h>
#include <string.h>

#include "engine/beats/onset_features.h"

enum { MEAN_RADIUS = 30, RMS_RADIUS = 300 }; /* in rows, on each side */

/* `min_rms` keeps normalisation from amplifying a feature that contains only noise. */
static const struct {
    float weight, min_rms;
} scales[FEATURE_COUNT] = {
    [FEATURE_BASS] = {1, 0.1F},
    [FEATURE_MIDDLE] = {1, 0.3F},
    [FEATURE_TREBLE] = {0.5F, 0.3F},
    [FEATURE_ACCENT] = {1.2F, 0.03F},
    [FEATURE_BASS_ACCENT] = {0.7F, 0.02F},
    [FEATURE_HELD_NOTES] = {0.7F, 0.05F},
    [FEATURE_CHORD_CHANGE] = {2, 0.003F},
};

/* Computes the moving average of `values` over `radius` rows on each side. */
static void moving_average(const float *values, size_t count, size_t radius, float *means)
{
    double sum = 0;
    for (size_t i = 0, first = 0, end = 0; i < count; i++) {
        for (; end < MIN(count, i + radius + 1); end++) {
            sum += values[end];
        }
        for (; first + radius < i; first++) {
            sum -= values[first];
        }
        means[i] = (float)(sum / (double)(end - first));
    }
}

/*
 * Subtracts the local mean, clips at 0 and divides by the local RMS. `scratch` holds 2 * `count`.
 */
static void normalise(float *values, size_t count, float min_rms, float *scratch)
{
    float *local = scratch + count;
    moving_average(values, count, MEAN_RADIUS, local);
    for (size_t i = 0; i < count; i++) {
        values[i] = MAX(0, values[i] - local[i]);
        scratch[i] = values[i] * values[i];
    }
    moving_average(scratch, count, RMS_RADIUS, local);
    for (size_t i = 0; i < count; i++) {
        values[i] /= sqrtf(MAX(0, local[i])) + min_rms;
    }
}

static void combine(const struct feature_row *rows, struct onsets *onsets, float *work)
{
    size_t count = onsets->count;
    for (enum onset_feature feature = 0; feature < FEATURE_COUNT; feature++) {
        for (size_t i = 0; i < count; i++) {
            work[i] = rows[i].values[feature];
        }
        normalise(work, count, scales[feature].min_rms, work + count);
        for (size_t i = 0; i < count; i++) {
            onsets->strength[i] += scales[feature].weight * work[i];
        }
    }
    memcpy(work, onsets->strength, count * sizeof *work);
    moving_average(work, count, 1, onsets->strength);
    normalise(onsets->strength, count, 0.1F, work);
    for (size_t i = 0; i < count; i++) {
        onsets->is_silent[i] = rows[i].is_silent;
    }
}

bool onsets_measure(const char *path, const atomic_bool *is_cancelled, struct onsets *onsets,
                    struct error *error)
{
    struct onset_features features = {0};
    float *work = NULL;
    bool measured = onset_features_measure(path, is_cancelled, &features, error);
    if (measured) {
        onsets->count = features.rows.count;
        onsets->strength = array_new(onsets->count, sizeof(float));
        onsets->is_silent = array_new(onsets->count, sizeof(bool));
        work = array_new(3 * onsets->count, sizeof(float));
        measured = (onsets->strength && onsets->is_silent && work) || FAIL_NO_MEMORY(error);
    }
    if (measured) {
        combine(features.rows.items, onsets, work);
    }
    free(work);
    free(features.rows.items);
    return measured;
}

void onsets_free(struct onsets *onsets)
{
    free(onsets->strength);
    free(onsets->is_silent);
    *onsets = (struct onsets){0};
}
