/*
 * In each stretch of some seconds, a period scores by how well the onsets repeat after it, after
 * its multiples and after its halves or thirds, and by how near it is to the pace at which people
 * tap. Dynamic programming then picks a period for every second, at a price for each change.
 */
#include "engine/beats/pulse_rate.h"

#include <math.h>

#define USUAL_PERIOD 50.0 /* 120 beats a minute */
#define USUAL_SPREAD 1.05 /* in octaves */
#define STEP_PRICE 0.08   /* for a change to a neighbouring period */
#define LEAP_PRICE 4.0    /* the most for any change, as between two songs */

enum { PERIODS = 120, REACH = 500, LONGEST_LAG = 620, LAGS = 640, WAVE_LAGS = 400 };

static double period_at(size_t index)
{
    return SHORTEST_PERIOD *
           pow((double)LONGEST_PERIOD / SHORTEST_PERIOD, (double)index / (PERIODS - 1));
}

static void correlate(const struct onsets *onsets, size_t second, float *likeness)
{
    const size_t reach = REACH;
    size_t centre = second * ROWS_PER_SECOND;
    const float *strength = onsets->strength;
    for (size_t lag = 0; lag < LAGS; lag++) {
        size_t first = centre > reach + lag / 2 ? centre - reach - lag / 2 : 0;
        size_t end = MIN(first + 2 * reach, onsets->count > lag ? onsets->count - lag : 0);
        float sum = 0;
        float left = 0;
        float right = 0;
        for (size_t i = first; i < end; i++) {
            sum += strength[i] * strength[i + lag];
            left += strength[i];
            right += strength[i + lag];
        }
        likeness[lag] =
            end > first ? (sum - left * right / (float)(end - first)) / (float)(2 * reach) : 0;
    }
}

/* The best near a lag, since a player's timing strays more over a longer time. */
static double likeness_near(const float *likeness, double lag)
{
    double reach = 0.5 + lag * 0.01;
    float best = -INFINITY;
    for (size_t i = (size_t)ceil(lag - reach); i <= MIN((size_t)(lag + reach), LAGS - 1); i++) {
        best = MAX(best, likeness[i]);
    }
    return best;
}

/* How far the likeness is a wave of this period and its half. A dotted rhythm's is not. */
static double likeness_to_wave(const float *likeness, double period)
{
    const size_t first = 5; /* nearer lags only show an onset's own width */
    double twice_step = 2 * cos(2 * M_PI / period);
    double before = cos(2 * M_PI * (double)(first - 1) / period);
    double wave = cos(2 * M_PI * (double)first / period);
    double sum = 0;
    for (size_t lag = first; lag < WAVE_LAGS; lag++) {
        sum += likeness[lag] * (wave + wave * wave - 0.5) * (1 - (double)lag / WAVE_LAGS);
        double next = twice_step * wave - before;
        before = wave;
        wave = next;
    }
    return sum / WAVE_LAGS;
}

/* After two bars, or one where that is too long. */
static double likeness_of_bars(const float *likeness, double bar)
{
    return likeness_near(likeness, 2 * bar < LONGEST_LAG ? 2 * bar : bar);
}

static double score_period(const float *likeness, double period)
{
    double in_fours = likeness_near(likeness, 2 * period) +
                      1.7 * likeness_near(likeness, 4 * period) +
                      0.5 * likeness_of_bars(likeness, 4 * period);
    double in_threes =
        likeness_near(likeness, 3 * period) + 0.5 * likeness_of_bars(likeness, 3 * period);
    double divided =
        fmax(likeness_near(likeness, period / 2), 0.8 * likeness_near(likeness, period / 3));
    double score = likeness_near(likeness, period) + 0.5 * fmax(in_fours, in_threes) +
                   0.4 * divided + 17 * likeness_to_wave(likeness, period);
    double unusual = log2(period / USUAL_PERIOD) / USUAL_SPREAD;
    return (fmax(0, score) + 0.1) * exp(-unusual * unusual / 2);
}

/* Moves `totals` on by one second, and notes where each period was best reached from. */
static void extend(const float *likeness, double *totals, uint8_t *came_from)
{
    double next[PERIODS];
    for (size_t to = 0; to < PERIODS; to++) {
        next[to] = -INFINITY;
        for (size_t from = 0; from < PERIODS; from++) {
            double total =
                totals[from] - fmin(STEP_PRICE * fabs((double)to - (double)from), LEAP_PRICE);
            if (total > next[to]) {
                next[to] = total;
                came_from[to] = (uint8_t)from;
            }
        }
        next[to] += score_period(likeness, period_at(to));
    }
    for (size_t i = 0; i < PERIODS; i++) {
        totals[i] = next[i];
    }
}

float *pulse_rate_track(const struct onsets *onsets)
{
    size_t seconds = onsets->count / ROWS_PER_SECOND + 1;
    float *periods = array_new(seconds, sizeof *periods);
    uint8_t(*came_from)[PERIODS] = array_new(seconds, sizeof *came_from);
    if (!periods || !came_from) {
        free(periods);
        free(came_from);
        return NULL;
    }
    double totals[PERIODS] = {0};
    for (size_t second = 0; second < seconds; second++) {
        float likeness[LAGS];
        correlate(onsets, second, likeness);
        extend(likeness, totals, came_from[second]);
    }
    size_t index = 0;
    for (size_t i = 1; i < PERIODS; i++) {
        index = totals[i] > totals[index] ? i : index;
    }
    for (size_t second = seconds; second-- > 0; index = came_from[second][index]) {
        periods[second] = (float)period_at(index);
    }
    free(came_from);
    return periods;
}
