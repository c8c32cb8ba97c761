#include "engine/beats/beats.h"

#include <math.h>

#include "engine/beats/beat_path.h"
#include "engine/beats/beat_period.h"

#define MIN_ONSET 1.0F

enum { MIN_SILENCE_ROWS = 150, MIN_SECTION_BEATS = 4, NEAR_ROWS = 4 };

static bool has_onset_near(const struct onsets *onsets, size_t row)
{
    for (size_t i = row - MIN(row, NEAR_ROWS); i < MIN(onsets->count, row + NEAR_ROWS + 1); i++) {
        if (onsets->strength[i] > MIN_ONSET && !onsets->is_silent[i]) {
            return true;
        }
    }
    return false;
}

/* Refines a beat's time by parabolic interpolation over three rows. */
static int64_t time_of(const struct onsets *onsets, size_t row)
{
    double shift = 0;
    if (row > 0 && row + 1 < onsets->count) {
        const float *at = &onsets->strength[row];
        double curvature = 2 * at[0] - at[-1] - at[1];
        shift = curvature > 0 ? fmax(-1, fmin((at[1] - at[-1]) / (2 * curvature), 1)) : 0;
    }
    return llround(((double)row + shift) * ROW_US / 1000) * 1000;
}

/*
 * The path continues through silence, so keep only the beats from a section's first to its last
 * beat that has an onset.
 */
static bool add_section(const struct onsets *onsets, const bool *is_beat, size_t first, size_t end,
                        struct beats *beats)
{
    size_t start = beats->times_us.count;
    size_t kept = start;
    size_t onset_count = 0;
    for (size_t row = first; row < end; row++) {
        bool has_onset = is_beat[row] && has_onset_near(onsets, row);
        onset_count += has_onset;
        if (is_beat[row] && onset_count > 0 &&
            !ARRAY_PUSH(&beats->times_us, time_of(onsets, row))) {
            return false;
        }
        kept = has_onset ? beats->times_us.count : kept;
    }
    beats->times_us.count = onset_count >= MIN_SECTION_BEATS ? kept : start;
    return true;
}

/* Splits the track into sections at long silences. */
static bool add_sections(const struct onsets *onsets, const bool *is_beat, struct beats *beats)
{
    size_t first = 0;
    for (size_t row = 0, silence = 0; row < onsets->count; row++) {
        silence = onsets->is_silent[row] ? silence + 1 : 0;
        if (silence == MIN_SILENCE_ROWS) {
            if (!add_section(onsets, is_beat, first, row, beats)) {
                return false;
            }
            first = row;
        }
    }
    return add_section(onsets, is_beat, first, onsets->count, beats);
}

/* Computes the tempo from the interquartile mean of the beat intervals. */
static bool find_bpm(struct beats *beats)
{
    size_t count = MAX(1, beats->times_us.count) - 1;
    int64_t *intervals = array_new(count, sizeof *intervals);
    if (!intervals) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        intervals[i] = beats->times_us.items[i + 1] - beats->times_us.items[i];
    }
    array_sort(intervals, count, sizeof *intervals, compare_int64s);
    size_t skipped = count / 4;
    double sum_us = 0;
    for (size_t i = skipped; i < count - skipped; i++) {
        sum_us += (double)intervals[i];
    }
    beats->bpm = count > 0 ? 60e6 * (double)(count - 2 * skipped) / sum_us : 0;
    free(intervals);
    return true;
}

static bool count_bars_of_four(struct beats *beats)
{
    beats->places = array_new(beats->times_us.count, sizeof *beats->places);
    for (size_t i = 0; beats->places && i < beats->times_us.count; i++) {
        beats->places[i] = (uint8_t)(i % 4 + 1);
    }
    return beats->places != NULL;
}

void beats_free(struct beats *beats)
{
    free(beats->times_us.items);
    free(beats->places);
    *beats = (struct beats){0};
}

bool beats_find(const char *path, const atomic_bool *is_cancelled, struct beats *beats,
                struct error *error)
{
    struct onsets onsets = {0};
    if (!onsets_measure(path, is_cancelled, &onsets, error)) {
        onsets_free(&onsets);
        return false;
    }
    float *periods = beat_period_estimate(&onsets);
    bool *is_beat = array_new(onsets.count, sizeof *is_beat);
    bool found = periods && is_beat && beat_path_find(&onsets, periods, is_beat) &&
                 add_sections(&onsets, is_beat, beats) && find_bpm(beats) &&
                 count_bars_of_four(beats);
    free(is_beat);
    free(periods);
    onsets_free(&onsets);
    return found || FAIL_NO_MEMORY(error);
}
