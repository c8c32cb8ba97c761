/*
 * The beats alternate between runs that lie on the grid and runs that stray from it. Beats usually
 * stray where the music gives little to follow, and the grid replaces them too. But clear beats
 * that stray for long, or at either end, are a change of tempo, and stay as they are, unless they
 * follow dotted notes or triplets.
 */
#include "engine/beats/click_track.h"

#include <math.h>

#include "engine/beats/steady_grid.h"

#define MIN_FRACTION_ON_GRID 0.55
#define MAX_RMS_ERROR_S 0.014 /* of the beats on the grid; musicians without a click drift more */
#define MAX_DRIFTING_FRACTION 0.06
#define CLEAR_PROBABILITY 0.45
#define MAX_DRIFT_RATE 0.05  /* of the period, in one interval */
#define MAX_DRIFT_BEATS 0.2  /* from a half beat; anything further is on a quarter beat */
#define TIMING_MARGIN_S 0.04 /* by which half a beat may be short */
#define RATIO_TOLERANCE_S 0.014

/* Any beat has about one chance in four to lie on the grid, so only several in a row count. */
enum { MIN_RUN_BEATS = 4, LONG_STRAY_BEATS = 32 };

/* Beats from `first` to before `end`. */
struct run {
    size_t first, end;
};

/* Returns the first run on the grid from `from` on, or else an empty one at the end. */
static struct run next_run(const struct beats *beats, const struct steady_grid *grid, size_t from)
{
    size_t count = beats->times_us.count;
    for (size_t first = from, end = from; first < count; first = ++end) {
        while (end < count && steady_grid_has(grid, beats->times_us.items[end])) {
            end++;
        }
        if (end - first >= MIN_RUN_BEATS) {
            return (struct run){first, end};
        }
    }
    return (struct run){count, count};
}

static bool is_on_grid(const struct beats *beats, const struct steady_grid *grid)
{
    double count = 0;
    double squares = 0;
    for (struct run run = next_run(beats, grid, 0); run.first < run.end;
         run = next_run(beats, grid, run.end)) {
        for (size_t i = run.first; i < run.end; i++) {
            squares += pow(steady_grid_error_s(grid, beats->times_us.items[i]), 2);
            count++;
        }
    }
    return count >= MIN_FRACTION_ON_GRID * (double)beats->times_us.count &&
           sqrt(squares / count) <= MAX_RMS_ERROR_S;
}

/* Finds clear beats at the grid's tempo that lie neither on a half beat nor on a quarter beat. */
static bool drifts(const struct activations *activations, const struct beats *beats,
                   const struct steady_grid *grid)
{
    const int64_t *times_us = beats->times_us.items;
    double count = 0;
    for (size_t i = 1; i < beats->times_us.count; i++) {
        double periods = (double)(times_us[i] - times_us[i - 1]) / 1e6 / grid->period_s;
        count += !steady_grid_has(grid, times_us[i]) && fabs(periods - 1) < MAX_DRIFT_RATE &&
                 fabs(steady_grid_error_s(grid, times_us[i])) < MAX_DRIFT_BEATS * grid->period_s &&
                 beat_probability_at(activations, (double)times_us[i] / 1e6) > CLEAR_PROBABILITY;
    }
    return count > MAX_DRIFTING_FRACTION * (double)beats->times_us.count;
}

/* Dotted notes and triplets sound like another tempo, although the click goes on. */
static bool is_cross_rhythm(const struct beats *beats, const struct steady_grid *grid,
                            struct run stray)
{
    const double ratios[] = {2.0 / 3, 3.0 / 4, 4.0 / 3, 3.0 / 2};
    const int64_t *times_us = beats->times_us.items;
    size_t count = 0;
    for (size_t i = stray.first + 1; i < stray.end; i++) {
        double interval_s = (double)(times_us[i] - times_us[i - 1]) / 1e6;
        for (size_t j = 0; j < COUNT_OF(ratios); j++) {
            count += fabs(interval_s - ratios[j] * grid->period_s) < RATIO_TOLERANCE_S;
        }
    }
    return 2 * count > stray.end - stray.first;
}

static bool is_tempo_change(const struct activations *activations, const struct beats *beats,
                            const struct steady_grid *grid, struct run stray)
{
    double sum = 0;
    for (size_t i = stray.first; i < stray.end; i++) {
        sum += beat_probability_at(activations, (double)beats->times_us.items[i] / 1e6);
    }
    size_t count = stray.end - stray.first;
    bool is_at_end = stray.first == 0 || stray.end == beats->times_us.count;
    return count >= (is_at_end ? 2 : LONG_STRAY_BEATS) && sum > CLEAR_PROBABILITY * (double)count &&
           !is_cross_rhythm(beats, grid, stray);
}

/* Adds a beat, unless it is less than half a period after the previous one. */
static bool add_beat(struct beats *aligned, const struct steady_grid *grid, double time_s)
{
    size_t count = aligned->times_us.count;
    int64_t time_us = llround(time_s * 1000) * 1000;
    return (count > 0 && (double)(time_us - aligned->times_us.items[count - 1]) / 1e6 <
                             grid->period_s / 2 - TIMING_MARGIN_S) ||
           ARRAY_PUSH(&aligned->times_us, time_us);
}

/* Adds the grid's beats over the time of a run. */
static bool add_grid(struct beats *aligned, const struct steady_grid *grid,
                     const struct beats *beats, struct run run)
{
    if (run.first == run.end) {
        return true;
    }
    double from = ((double)beats->times_us.items[run.first] / 1e6 - grid->first_s) / grid->period_s;
    double to = ((double)beats->times_us.items[run.end - 1] / 1e6 - grid->first_s) / grid->period_s;
    for (long number = lround(fmax(0, from + 0.25)); number <= lround(to - 0.25); number++) {
        if (!add_beat(aligned, grid, grid->first_s + (double)number * grid->period_s)) {
            return false;
        }
    }
    return true;
}

static bool align(const struct activations *activations, const struct beats *beats,
                  const struct steady_grid *grid, struct beats *aligned)
{
    size_t done = 0;
    bool has_memory = true;
    for (size_t first = 0; has_memory && first < beats->times_us.count;) {
        struct run run = next_run(beats, grid, first);
        if (is_tempo_change(activations, beats, grid, (struct run){first, run.first})) {
            has_memory = add_grid(aligned, grid, beats, (struct run){done, first});
            for (size_t i = first; has_memory && i < run.first; i++) {
                has_memory = add_beat(aligned, grid, (double)beats->times_us.items[i] / 1e6);
            }
            done = run.first;
        }
        first = run.end;
    }
    return has_memory && add_grid(aligned, grid, beats, (struct run){done, beats->times_us.count});
}

bool click_track_align(const struct activations *activations, struct beats *beats)
{
    struct steady_grid grid = steady_grid_fit(beats);
    if (!is_on_grid(beats, &grid) || drifts(activations, beats, &grid)) {
        return true;
    }
    struct beats aligned = {0};
    bool has_memory = align(activations, beats, &grid, &aligned);
    free(beats->times_us.items);
    beats->times_us = aligned.times_us;
    return has_memory;
}
