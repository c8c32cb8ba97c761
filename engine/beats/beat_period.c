/*
 * For each second, the onset strength is autocorrelated over a ten-second window. Each candidate
 * period is scored by the autocorrelation at that lag, at its multiples (bars) and at its half or
 * third, and weighted by a log-normal prior around the tempo at which people tap. Dynamic
 * programming (Viterbi) then picks one period for each second, with a penalty for each change.
 */
#include "engine/beats/beat_period.h"

#include <math.h>

#define PRIOR_PERIOD 50.0 /* 120 bpm */
#define PRIOR_WIDTH 1.05  /* standard deviation, in octaves */
#define STEP_PENALTY 0.08 /* per step between neighbouring periods */
#define MAX_PENALTY 4.0   /* cap on any change, as between two songs */

enum { PERIODS = 120, WINDOW_RADIUS = 500, MAX_BAR_LAG = 620, LAGS = 640, WAVE_LAGS = 400 };

static double period_at(size_t index)
{
    return MIN_BEAT_PERIOD *
           pow((double)MAX_BEAT_PERIOD / MIN_BEAT_PERIOD, (double)index / (PERIODS - 1));
}

static void autocorrelate(const struct onsets *onsets, size_t second, float *correlation)
{
    const size_t radius = WINDOW_RADIUS;
    size_t centre = second * ROWS_PER_SECOND;
    const float *strength = onsets->strength;
    for (size_t lag = 0; lag < LAGS; lag++) {
        size_t first = centre > radius + lag / 2 ? centre - radius - lag / 2 : 0;
        size_t end = MIN(first + 2 * radius, onsets->count > lag ? onsets->count - lag : 0);
        float sum = 0;
        float left = 0;
        float right = 0;
        for (size_t i = first; i < end; i++) {
            sum += strength[i] * strength[i + lag];
            left += strength[i];
            right += strength[i + lag];
        }
        correlation[lag] =
            end > first ? (sum - left * right / (float)(end - first)) / (float)(2 * radius) : 0;
    }
}

/*
 * Returns the peak near a lag. The tolerance grows with the lag, as a player's timing error does.
 */
static double correlation_near(const float *correlation, double lag)
{
    double radius = 0.5 + lag * 0.01;
    float best = -INFINITY;
    for (size_t i = (size_t)ceil(lag - radius); i <= MIN((size_t)(lag + radius), LAGS - 1); i++) {
        best = MAX(best, correlation[i]);
    }
    return best;
}

/*
 * Correlates the autocorrelation with cosines of this period and half of it. A dotted rhythm scores
 * low.
 */
static double periodicity(const float *correlation, double period)
{
    const size_t first = 5; /* shorter lags reflect only an onset's own width */
    double twice_step = 2 * cos(2 * M_PI / period);
    double before = cos(2 * M_PI * (double)(first - 1) / period);
    double wave = cos(2 * M_PI * (double)first / period);
    double sum = 0;
    for (size_t lag = first; lag < WAVE_LAGS; lag++) {
        sum += correlation[lag] * (wave + wave * wave - 0.5) * (1 - (double)lag / WAVE_LAGS);
        double next = twice_step * wave - before;
        before = wave;
        wave = next;
    }
    return sum / WAVE_LAGS;
}

/* Returns the autocorrelation at two bars, or at one bar if two exceed the maximum lag. */
static double bar_correlation(const float *correlation, double bar)
{
    return correlation_near(correlation, 2 * bar < MAX_BAR_LAG ? 2 * bar : bar);
}

static double score_period(const float *correlation, double period)
{
    double in_fours = correlation_near(correlation, 2 * period) +
                      1.7 * correlation_near(correlation, 4 * period) +
                      0.5 * bar_correlation(correlation, 4 * period);
    double in_threes =
        correlation_near(correlation, 3 * period) + 0.5 * bar_correlation(correlation, 3 * period);
    double subdivided = fmax(correlation_near(correlation, period / 2),
                             0.8 * correlation_near(correlation, period / 3));
    double score = correlation_near(correlation, period) + 0.5 * fmax(in_fours, in_threes) +
                   0.4 * subdivided + 17 * periodicity(correlation, period);
    double prior_distance = log2(period / PRIOR_PERIOD) / PRIOR_WIDTH;
    return (fmax(0, score) + 0.1) * exp(-prior_distance * prior_distance / 2);
}

/* One Viterbi step: advances `totals` by a second, and records each period's best predecessor. */
static void viterbi_step(const float *correlation, double *totals, uint8_t *predecessor)
{
    double next[PERIODS];
    for (size_t to = 0; to < PERIODS; to++) {
        next[to] = -INFINITY;
        for (size_t from = 0; from < PERIODS; from++) {
            double total =
                totals[from] - fmin(STEP_PENALTY * fabs((double)to - (double)from), MAX_PENALTY);
            if (total > next[to]) {
                next[to] = total;
                predecessor[to] = (uint8_t)from;
            }
        }
        next[to] += score_period(correlation, period_at(to));
    }
    for (size_t i = 0; i < PERIODS; i++) {
        totals[i] = next[i];
    }
}

float *beat_period_estimate(const struct onsets *onsets)
{
    size_t seconds = onsets->count / ROWS_PER_SECOND + 1;
    float *periods = array_new(seconds, sizeof *periods);
    uint8_t(*predecessor)[PERIODS] = array_new(seconds, sizeof *predecessor);
    if (!periods || !predecessor) {
        free(periods);
        free(predecessor);
        return NULL;
    }
    double totals[PERIODS] = {0};
    for (size_t second = 0; second < seconds; second++) {
        float correlation[LAGS];
        autocorrelate(onsets, second, correlation);
        viterbi_step(correlation, totals, predecessor[second]);
    }
    size_t index = 0;
    for (size_t i = 1; i < PERIODS; i++) {
        index = totals[i] > totals[index] ? i : index;
    }
    for (size_t second = seconds; second-- > 0; index = predecessor[second][index]) {
        periods[second] = (float)period_at(index);
    }
    free(predecessor);
    return periods;
}
