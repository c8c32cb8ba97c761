/* The clues are brought to one scale and added, with more weight on what tends to fall on a
 * beat. */
#include "engine/beats/onsets.h"

#include <math.h>
#include <string.h>

#include "engine/beats/clues.h"

enum { MEAN_REACH = 30, SPREAD_REACH = 300 }; /* in rows, to each side */

/* A least spread keeps a clue that hears nothing from being blown up. */
static const struct {
    float weight, min_spread;
} scales[CLUE_COUNT] = {
    [CLUE_BASS] = {1, 0.1F},
    [CLUE_MIDDLE] = {1, 0.3F},
    [CLUE_TREBLE] = {0.5F, 0.3F},
    [CLUE_ACCENT] = {1.2F, 0.03F},
    [CLUE_BASS_ACCENT] = {0.7F, 0.02F},
    [CLUE_HELD_NOTES] = {0.7F, 0.05F},
    [CLUE_NEW_CHORD] = {2, 0.003F},
};

/* The mean of `values` within `reach` of each. */
static void smooth(const float *values, size_t count, size_t reach, float *means)
{
    double sum = 0;
    for (size_t i = 0, first = 0, end = 0; i < count; i++) {
        for (; end < MIN(count, i + reach + 1); end++) {
            sum += values[end];
        }
        for (; first + reach < i; first++) {
            sum -= values[first];
        }
        means[i] = (float)(sum / (double)(end - first));
    }
}

/* Takes the local mean out, and divides by the local spread. `spare` has room for twice `count`. */
static void standardise(float *values, size_t count, float min_spread, float *spare)
{
    float *local = spare + count;
    smooth(values, count, MEAN_REACH, local);
    for (size_t i = 0; i < count; i++) {
        values[i] = MAX(0, values[i] - local[i]);
        spare[i] = values[i] * values[i];
    }
    smooth(spare, count, SPREAD_REACH, local);
    for (size_t i = 0; i < count; i++) {
        values[i] /= sqrtf(MAX(0, local[i])) + min_spread;
    }
}

static void combine(const struct clue_row *rows, struct onsets *onsets, float *work)
{
    size_t count = onsets->count;
    for (enum clue clue = 0; clue < CLUE_COUNT; clue++) {
        for (size_t i = 0; i < count; i++) {
            work[i] = rows[i].clues[clue];
        }
        standardise(work, count, scales[clue].min_spread, work + count);
        for (size_t i = 0; i < count; i++) {
            onsets->strength[i] += scales[clue].weight * work[i];
        }
    }
    memcpy(work, onsets->strength, count * sizeof *work);
    smooth(work, count, 1, onsets->strength);
    standardise(onsets->strength, count, 0.1F, work);
    for (size_t i = 0; i < count; i++) {
        onsets->is_silent[i] = rows[i].is_silent;
    }
}

bool onsets_measure(const char *path, struct onsets *onsets, struct error *error)
{
    struct clues clues = {0};
    float *work = NULL;
    bool measured = clues_gather(path, &clues, error);
    if (measured) {
        onsets->count = clues.rows.count;
        onsets->strength = array_new(onsets->count, sizeof(float));
        onsets->is_silent = array_new(onsets->count, sizeof(bool));
        work = array_new(3 * onsets->count, sizeof(float));
        measured = (onsets->strength && onsets->is_silent && work) || FAIL_NO_MEMORY(error);
    }
    if (measured) {
        combine(clues.rows.items, onsets, work);
    }
    free(work);
    free(clues.rows.items);
    return measured;
}

void onsets_free(struct onsets *onsets)
{
    free(onsets->strength);
    free(onsets->is_silent);
    *onsets = (struct onsets){0};
}
