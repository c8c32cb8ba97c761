/*
 * Dynamic programming over states (row of a beat, interval since the previous beat). A path scores
 * the onset strength at each beat. It is penalised for each change of interval, so that it follows
 * a gradual slowing but not a syncopation, and slightly for deviating from the estimated period.
 * The best path is then traced back from the end of the track.
 */
#include "engine/beats/beat_path.h"

#include <math.h>

#include "engine/beats/beat_period.h"

#define MIN_PERIOD_FRACTION 0.7 /* of the estimated period */
#define MAX_PERIOD_FRACTION 1.4

/* Penalties, in units of onset strength, on the log of an interval ratio or on its square. */
#define CHANGE_PENALTY 7.0
#define SQUARED_CHANGE_PENALTY 70.0
#define SQUARED_DEVIATION_PENALTY 10.0

enum { INTERVALS = 106, RECENT_ROWS = 256, NO_BEAT = UINT8_MAX };

struct search {
    const struct onsets *onsets;
    const float *periods;
    double logs[RECENT_ROWS];
    double totals[RECENT_ROWS][INTERVALS]; /* best score by row and by interval index */
    uint8_t (*predecessor)[INTERVALS];     /* index of the previous interval, for every row */
};

struct span {
    size_t shortest, count;
};

static struct span intervals_at(const struct search *search, size_t row)
{
    double period = search->periods[row / ROWS_PER_SECOND];
    size_t shortest = (size_t)ceil(period * MIN_PERIOD_FRACTION);
    return (struct span){shortest,
                         MIN((size_t)(period * MAX_PERIOD_FRACTION) - shortest + 1, INTERVALS)};
}

static double best_score_to(const struct search *search, size_t row, size_t interval,
                            uint8_t *predecessor)
{
    *predecessor = NO_BEAT;
    if (interval > row) {
        return 0;
    }
    struct span span = intervals_at(search, row - interval);
    const double *totals = search->totals[(row - interval) % RECENT_ROWS];
    double best = -INFINITY;
    double rounding = 0.5 / (double)interval; /* a steady period is not a whole number of rows */
    for (size_t i = 0; i < span.count; i++) {
        double change =
            fmax(0, fabs(search->logs[interval] - search->logs[span.shortest + i]) - rounding);
        double total = totals[i] - change * (CHANGE_PENALTY + SQUARED_CHANGE_PENALTY * change);
        if (total > best) {
            best = total;
            *predecessor = (uint8_t)i;
        }
    }
    return best;
}

static void score_row(struct search *search, size_t row)
{
    struct span span = intervals_at(search, row);
    double period = search->periods[row / ROWS_PER_SECOND];
    double log_period = log(period);
    /* Subtracting 1 keeps a path from scoring better just by having more beats. */
    double reward = pow(search->onsets->strength[row], 0.8) - 1;
    for (size_t i = 0; i < span.count; i++) {
        size_t interval = span.shortest + i;
        double deviation = search->logs[interval] - log_period;
        search->totals[row % RECENT_ROWS][i] =
            best_score_to(search, row, interval, &search->predecessor[row][i]) + reward -
            SQUARED_DEVIATION_PENALTY * deviation * deviation;
    }
}

static void trace_back(const struct search *search, bool *is_beat)
{
    size_t count = search->onsets->count;
    size_t last_period = (size_t)search->periods[(count - 1) / ROWS_PER_SECOND];
    size_t row = count - 1;
    size_t index = 0;
    for (size_t end = count - MIN(count, last_period); end < count; end++) {
        for (size_t i = 0; i < intervals_at(search, end).count; i++) {
            if (search->totals[end % RECENT_ROWS][i] > search->totals[row % RECENT_ROWS][index]) {
                row = end;
                index = i;
            }
        }
    }
    for (is_beat[row] = true; search->predecessor[row][index] != NO_BEAT; is_beat[row] = true) {
        size_t interval = intervals_at(search, row).shortest + index;
        index = search->predecessor[row][index];
        row -= interval;
    }
}

bool beat_path_find(const struct onsets *onsets, const float *periods, bool *is_beat)
{
    struct search *search = calloc(1, sizeof *search);
    uint8_t(*predecessor)[INTERVALS] = array_new(onsets->count, sizeof *predecessor);
    bool has_memory = search && predecessor;
    if (has_memory && onsets->count > 0) {
        search->onsets = onsets;
        search->periods = periods;
        search->predecessor = predecessor;
        for (size_t i = 1; i < RECENT_ROWS; i++) {
            search->logs[i] = log((double)i);
        }
        for (size_t row = 0; row < onsets->count; row++) {
            score_row(search, row);
        }
        trace_back(search, is_beat);
    }
    free(predecessor);
    free(search);
    return has_memory;
}
