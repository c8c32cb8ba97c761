#include "engine/beats/beats.h"

#include <math.h>

#include "engine/beats/beat_path.h"
#include "engine/beats/pulse_rate.h"

#define MIN_ONSET 1.0F

enum { SHORTEST_SILENCE = 150, FEWEST_BEATS = 4, NEAR_ROWS = 4 };

static bool has_onset_near(const struct onsets *onsets, size_t row)
{
    for (size_t i = row - MIN(row, NEAR_ROWS); i < MIN(onsets->count, row + NEAR_ROWS + 1); i++) {
        if (onsets->strength[i] > MIN_ONSET && !onsets->is_silent[i]) {
            return true;
        }
    }
    return false;
}

/* The peak of a parabola through three rows. */
static int64_t time_of(const struct onsets *onsets, size_t row)
{
    double shift = 0;
    if (row > 0 && row + 1 < onsets->count) {
        const float *at = &onsets->strength[row];
        double bend = 2 * at[0] - at[-1] - at[1];
        shift = bend > 0 ? fmax(-1, fmin((at[1] - at[-1]) / (2 * bend), 1)) : 0;
    }
    return llround(((double)row + shift) * ROW_US / 1000) * 1000;
}

/* A path runs on through anything. Keep what lies between a piece's first and last played beat. */
static bool add_piece(const struct onsets *onsets, const bool *is_beat, size_t first, size_t end,
                      struct beats *beats)
{
    size_t start = beats->times_us.count;
    size_t kept = start;
    size_t played = 0;
    for (size_t row = first; row < end; row++) {
        bool is_played = is_beat[row] && has_onset_near(onsets, row);
        played += is_played;
        if (is_beat[row] && played > 0 && !ARRAY_PUSH(&beats->times_us, time_of(onsets, row))) {
            return false;
        }
        kept = is_played ? beats->times_us.count : kept;
    }
    beats->times_us.count = played >= FEWEST_BEATS ? kept : start;
    return true;
}

/* Long silences part the pieces. */
static bool add_pieces(const struct onsets *onsets, const bool *is_beat, struct beats *beats)
{
    size_t first = 0;
    for (size_t row = 0, silence = 0; row < onsets->count; row++) {
        silence = onsets->is_silent[row] ? silence + 1 : 0;
        if (silence == SHORTEST_SILENCE) {
            if (!add_piece(onsets, is_beat, first, row, beats)) {
                return false;
            }
            first = row;
        }
    }
    return add_piece(onsets, is_beat, first, onsets->count, beats);
}

static int compare_intervals(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* From the mean of the middle half of the intervals. */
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
    array_sort(intervals, count, sizeof *intervals, compare_intervals);
    size_t skipped = count / 4;
    double sum_us = 0;
    for (size_t i = skipped; i < count - skipped; i++) {
        sum_us += (double)intervals[i];
    }
    beats->bpm = count > 0 ? 60e6 * (double)(count - 2 * skipped) / sum_us : 0;
    free(intervals);
    return true;
}

bool beats_find(const char *path, struct beats *beats, struct error *error)
{
    struct onsets onsets = {0};
    if (!onsets_measure(path, &onsets, error)) {
        onsets_free(&onsets);
        return false;
    }
    float *periods = pulse_rate_track(&onsets);
    bool *is_beat = array_new(onsets.count, sizeof *is_beat);
    bool found = periods && is_beat && beat_path_find(&onsets, periods, is_beat) &&
                 add_pieces(&onsets, is_beat, beats) && find_bpm(beats);
    free(is_beat);
    free(periods);
    onsets_free(&onsets);
    return found || FAIL_NO_MEMORY(error);
}
